// One folder of files in memory, with the calls of Node's `fs` that Go's package os makes.
// It holds what the reader opens, what commands write, and the spool of the proof.
// What an earlier session wrote is left over: it is not listed, and the document adopts it if a command reads it.
"use strict";

const folder = new Map(); // name -> file
let supply;
{
	const capacity = 768 << 20; // bytes of all files together
	const constants = { O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_EXCL: 128, O_TRUNC: 512, O_APPEND: 1024, O_DIRECTORY: 65536 };
	const root = { ino: 1, size: 0 };
	const handles = new Map(); // descriptor -> { name, file, position }
	let serial = 2;

	const fail = code => { throw Object.assign(new Error(code), { code }); };
	const nameOf = path => path.split("/").filter(part => part && part != ".").join("/");
	const find = path => nameOf(path) ? folder.get(nameOf(path)) ?? fail("ENOENT") : root;
	const handle = fd => handles.get(fd) ?? fail("EBADF");
	const describe = file => ({
		dev: 1, ino: file.ino, mode: file == root ? 0o40777 : 0o100666, size: file.size, isDirectory: () => file == root,
		nlink: 1, uid: 0, gid: 0, rdev: 0, blksize: 0, blocks: 0, atimeMs: 0, mtimeMs: 0, ctimeMs: 0,
	});

	function resize(file, size) {
		if (size > file.bytes.length || size < file.bytes.length / 4) {
			const others = new Set([...folder.values(), ...[...handles.values()].map(h => h.file)]);
			others.delete(file);
			const room = [...others].reduce((left, other) => left - other.size, capacity);
			if (size > room) fail("ENOSPC");
			const bytes = new Uint8Array(Math.min(room, Math.ceil(1.5 * size)));
			bytes.set(file.bytes.subarray(0, Math.min(size, file.size)));
			file.bytes = bytes;
		}
		file.bytes.fill(0, size, file.size);
		file.size = size;
	}

	supply = ({ name, bytes }) => folder.set(name, { ino: ++serial, size: bytes.length, bytes, supplied: true });

	const calls = {
		open(path, flags) {
			const name = nameOf(path);
			if (folder.has(name) && flags & constants.O_EXCL) fail("EEXIST");
			if (name && !name.includes("/") && !folder.has(name) && flags & constants.O_CREAT) {
				folder.set(name, { ino: ++serial, size: 0, bytes: new Uint8Array() });
			}
			const file = find(path);
			if (file == root && flags & (constants.O_WRONLY | constants.O_RDWR)) fail("EISDIR");
			if (flags & constants.O_TRUNC) resize(file, 0);
			handles.set(++serial, { name, file, position: flags & constants.O_APPEND ? file.size : 0 });
			return serial;
		},
		read(fd, buffer, offset, length, position) {
			const h = handle(fd), from = position ?? h.position;
			if (h.file == root) fail("EISDIR");
			if (h.file.leftOver) {
				Object.assign(h.file, { leftOver: false, supplied: true });
				postMessage({ adopt: { name: h.name, bytes: h.file.bytes.slice(0, h.file.size) } });
			}
			const bytes = h.file.bytes.subarray(from, Math.min(from + length, h.file.size));
			buffer.set(bytes, offset);
			if (position == null) h.position += bytes.length;
			return bytes.length;
		},
		write(fd, buffer, offset, length, position) {
			const h = handle(fd), from = position ?? h.position;
			resize(h.file, Math.max(h.file.size, from + length));
			h.file.bytes.set(buffer.subarray(offset, offset + length), from);
			if (position == null) h.position += length;
			return length;
		},
		rename(from, to) {
			const file = find(from);
			folder.delete(nameOf(from));
			folder.set(nameOf(to), file);
		},
		close: fd => handles.delete(fd) || fail("EBADF"),
		unlink: path => folder.delete(nameOf(path)) || fail("ENOENT"),
		ftruncate: (fd, size) => resize(handle(fd).file, size),
		stat: path => describe(find(path)),
		lstat: path => describe(find(path)),
		fstat: fd => describe(handle(fd).file),
		readdir: () => [...folder.keys()].filter(name => !folder.get(name).leftOver),
	};

	// The other calls are those of wasm_exec.js, which say that they are not implemented.
	fs.constants = constants;
	for (const [name, call] of Object.entries(calls)) {
		fs[name] = (...args) => {
			const done = args.pop();
			// Answered later, so that a crash of Go's is not caught as an error of this call.
			try {
				const result = call(...args);
				queueMicrotask(() => done(null, result));
			} catch (error) {
				queueMicrotask(() => done({ code: error.code ?? "ENOSPC" }));
			}
		};
	}
	process.cwd = () => "/";
}
