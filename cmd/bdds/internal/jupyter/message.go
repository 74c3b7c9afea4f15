package jupyter

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"sync"
	"time"
)

const (
	protocolVersion = "5.3"
	delimiter       = "<IDS|MSG>" // before it stands the route, and after it the signature and four parts of JSON
)

// An object is the content of a message, whose fields differ with each of its types.
type object map[string]any

// A request is a message whose signature was right. Its content has the fields of all that the kernel reads.
type request struct {
	from    *peer
	route   [][]byte
	header  json.RawMessage
	kind    string
	content struct {
		Code        string `json:"code"`
		Silent      bool   `json:"silent"`
		StopOnError bool   `json:"stop_on_error"`
		CursorPos   int    `json:"cursor_pos"`
		Restart     bool   `json:"restart"`
	}
}

// A signer seals and opens messages with the key of the connection file. With no key, the protocol has no signatures.
type signer struct {
	key     []byte
	session string
	seen    sync.Map // the signatures of the requests so far, so that none can be replayed
}

func (s *signer) sign(parts [][]byte) []byte {
	if len(s.key) == 0 {
		return nil
	}
	mac := hmac.New(sha256.New, s.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func (s *signer) open(from *peer, frames [][]byte) (*request, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+6 {
		return nil, errors.New("it lacks some of its parts")
	}
	signature, parts := frames[at+1], frames[at+2:at+6]
	if len(s.key) > 0 {
		if !hmac.Equal(signature, s.sign(parts)) {
			return nil, errors.New("its signature is wrong")
		} else if _, again := s.seen.LoadOrStore(string(signature), nil); again {
			return nil, errors.New("it has come before")
		}
	}
	var header struct {
		Type string `json:"msg_type"`
	}
	r := &request{from: from, route: frames[:at], header: parts[0]}
	r.content.StopOnError = true
	err := errors.Join(json.Unmarshal(parts[0], &header), json.Unmarshal(parts[3], &r.content))
	r.kind = header.Type
	return r, err
}

// seal makes the frames of a message that parent has caused.
func (s *signer) seal(route [][]byte, kind string, parent *request, content object) [][]byte {
	header, _ := json.Marshal(object{"msg_id": rand.Text(), "msg_type": kind, "session": s.session, "username": "bdds", // plain data cannot fail
		"date": time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), "version": protocolVersion})
	body, _ := json.Marshal(content)
	parts := [][]byte{header, parent.header, []byte("{}"), body}
	return slices.Concat(route, [][]byte{[]byte(delimiter), s.sign(parts)}, parts)
}
