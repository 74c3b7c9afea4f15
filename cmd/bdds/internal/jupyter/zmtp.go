package jupyter

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"sync"
	"time"
)

// A kernel needs little of ZeroMQ: it only listens, answers each peer on that peer's own connection, and
// broadcasts. This file is that much of the wire protocol, ZMTP 3.0 with the mechanism NULL (RFC 23 of ZeroMQ).

// The flags of a frame.
const (
	moreFrames = 1 << iota
	longFrame
	commandFrame
)

const (
	maxMessageBytes = 128 << 20
	maxFrames       = 1000
	peerPatience    = 30 * time.Second // for a greeting, and for a peer to take a message
)

var errProtocol = errors.New("the peer does not speak ZMTP 3 with the mechanism NULL")

// A socket is a listener and its peers.
type socket struct {
	listener net.Listener
	peers    sync.Map // of *peer
}

// A peer is one connection. Several goroutines may send on it.
type peer struct {
	conn net.Conn
	in   *bufio.Reader
}

// serve accepts peers until the socket is closed, and calls handle on each one's own goroutine.
func (s *socket) serve(kind string, handle func(from *peer, frames [][]byte)) {
	for {
		conn, err := s.listener.Accept()
		if err != nil {
			return
		}
		go func() {
			p := &peer{conn, bufio.NewReader(conn)}
			defer conn.Close()
			if p.greet(kind) != nil {
				return
			}
			s.peers.Store(p, nil)
			defer s.peers.Delete(p)
			for frames, err := p.receive(); err == nil; frames, err = p.receive() {
				handle(p, frames)
			}
		}()
	}
}

// broadcast sends to all peers. Subscribers drop what they have not asked for themselves.
func (s *socket) broadcast(frames [][]byte) {
	for p := range s.peers.Range {
		p.(*peer).send(frames)
	}
}

func (p *peer) greet(kind string) error {
	var ours, theirs [64]byte
	ours[0], ours[9], ours[10] = 0xff, 0x7f, 3
	copy(ours[12:], "NULL")
	ready := append(binary.BigEndian.AppendUint32([]byte("\x05READY\x0bSocket-Type"), uint32(len(kind))), kind...)
	_ = p.conn.SetDeadline(time.Now().Add(peerPatience)) // if it is closed, the write says so
	if _, err := p.conn.Write(ours[:]); err != nil {
		return err
	}
	if _, err := io.ReadFull(p.in, theirs[:]); err != nil {
		return err
	}
	if theirs[0] != 0xff || theirs[10] < 3 || string(theirs[12:32]) != string(ours[12:32]) {
		return errProtocol
	}
	if _, err := p.conn.Write(appendFrame(nil, commandFrame, ready)); err != nil {
		return err
	}
	return p.conn.SetDeadline(time.Time{})
}

func appendFrame(wire []byte, flags byte, body []byte) []byte {
	if len(body) > 255 {
		return append(binary.BigEndian.AppendUint64(append(wire, flags|longFrame), uint64(len(body))), body...)
	}
	return append(append(wire, flags, byte(len(body))), body...)
}

// send drops a peer that does not take the message. One write keeps it whole among those of other goroutines.
func (p *peer) send(frames [][]byte) {
	var wire []byte
	for _, frame := range frames[:len(frames)-1] {
		wire = appendFrame(wire, moreFrames, frame)
	}
	_ = p.conn.SetWriteDeadline(time.Now().Add(peerPatience)) // if it is closed, the write says so
	if _, err := p.conn.Write(appendFrame(wire, 0, frames[len(frames)-1])); err != nil {
		p.conn.Close()
	}
}

// receive returns the frames of the next message, and passes over commands such as the peer's READY.
func (p *peer) receive() (frames [][]byte, err error) {
	for room := uint64(maxMessageBytes); len(frames) < maxFrames; {
		var head [9]byte
		if _, err := io.ReadFull(p.in, head[:2]); err != nil {
			return nil, err
		}
		flags, size := head[0], uint64(head[1])
		if flags&longFrame != 0 {
			if _, err := io.ReadFull(p.in, head[2:]); err != nil {
				return nil, err
			}
			size = binary.BigEndian.Uint64(head[1:])
		}
		if size > room {
			break
		}
		body, err := io.ReadAll(io.LimitReader(p.in, int64(size))) // memory follows what comes, not what is announced
		if err != nil || uint64(len(body)) < size {
			return nil, io.ErrUnexpectedEOF
		}
		if flags&commandFrame != 0 {
			continue
		}
		if frames, room = append(frames, body), room-size; flags&moreFrames == 0 {
			return frames, nil
		}
	}
	return nil, errProtocol
}
