package zmtp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// A frame is a byte of these flags, its length in one byte or in eight, and its body.
const (
	more    = 1
	long    = 2
	command = 4
)

// maxMessage bounds what a peer can make us hold. Each frame is charged frameCost besides its body.
const maxMessage, frameCost = 64 << 20, 64

var (
	errGreeting  = errors.New("it does not speak ZMTP 3 with the mechanism NULL")
	errHandshake = errors.New("its handshake is malformed")
	errTooLong   = errors.New("it sent a message of over 64 MB")
)

func appendFrame(wire []byte, flags byte, body []byte) []byte {
	if len(body) < 256 {
		wire = append(wire, flags, byte(len(body)))
	} else {
		wire = binary.BigEndian.AppendUint64(append(wire, flags|long), uint64(len(body)))
	}
	return append(wire, body...)
}

func encode(frames [][]byte) (wire []byte) {
	for _, frame := range frames[:len(frames)-1] {
		wire = appendFrame(wire, more, frame)
	}
	return appendFrame(wire, 0, frames[len(frames)-1])
}

// readFrame takes memory only as the bytes arrive.
func readFrame(r io.Reader, room int) (flags byte, body []byte, err error) {
	var head [9]byte
	if _, err := io.ReadFull(r, head[:2]); err != nil {
		return 0, nil, err
	}
	size := uint64(head[1])
	if head[0]&long != 0 {
		if _, err := io.ReadFull(r, head[2:]); err != nil {
			return 0, nil, err
		}
		size = binary.BigEndian.Uint64(head[1:])
	}
	if room < 0 || size > uint64(room) {
		return 0, nil, errTooLong
	}
	var buffer bytes.Buffer
	_, err = io.CopyN(&buffer, r, int64(size))
	return head[0], buffer.Bytes(), err
}

// A greeting has a signature in its first ten bytes, then the version, and from byte 12 the mechanism.
const greetingSize, mechanism, ready = 64, "NULL\x00", "\x05READY"

// hello is the greeting and the command READY of a socket of the given type.
func hello(socketType string) []byte {
	greeting := make([]byte, greetingSize)
	greeting[0], greeting[9], greeting[10] = 0xff, 0x7f, 3
	copy(greeting[12:], mechanism)
	body := binary.BigEndian.AppendUint32([]byte(ready+"\x0bSocket-Type"), uint32(len(socketType)))
	return appendFrame(greeting, command, append(body, socketType...))
}

// readHello returns the identity that a peer gives itself, if any.
func readHello(r io.Reader) (identity string, err error) {
	greeting := make([]byte, greetingSize)
	if _, err := io.ReadFull(r, greeting); err != nil {
		return "", err
	}
	if greeting[0] != 0xff || greeting[9]&1 == 0 || greeting[10] < 3 || !bytes.HasPrefix(greeting[12:], []byte(mechanism)) {
		return "", errGreeting
	}
	flags, body, err := readFrame(r, maxMessage)
	if err != nil {
		return "", err
	}
	rest, isReady := bytes.CutPrefix(body, []byte(ready))
	if flags&command == 0 || !isReady {
		return "", errHandshake
	}
	// A property is a name after its length in one byte, and a value after its length in four.
	for len(rest) > 0 {
		end := 1 + int(rest[0])
		if len(rest) < end+4 {
			return "", errHandshake
		}
		name, size, value := rest[1:end], binary.BigEndian.Uint32(rest[end:]), rest[end+4:]
		if uint64(size) > uint64(len(value)) {
			return "", errHandshake
		}
		if rest = value[size:]; bytes.EqualFold(name, []byte("Identity")) {
			identity = string(value[:size])
		}
	}
	return identity, nil
}
