package kernel

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"
)

const protocolVersion = "5.3"

// On the wire a message is a list of frames: the route to its sender, this delimiter, the signature, and
// then the header, the parent's header, the metadata and the content, each in JSON.
const (
	delimiter    = "<IDS|MSG>"
	signedFrames = 4
)

// fields is the content of a message that the kernel sends.
type fields = map[string]any

// request is a message from a client, whose signature has been checked.
type request struct {
	kind    string
	number  int64 // its place among those on the shell socket
	route   [][]byte
	header  []byte // goes back unchanged, as the parent of whatever answers it
	content struct {
		Code         string `json:"code"`
		Cursor       int    `json:"cursor_pos"` // in characters
		Silent       bool   `json:"silent"`
		StoreHistory *bool  `json:"store_history"` // true if absent
		StopOnError  *bool  `json:"stop_on_error"` // true if absent
		Restart      bool   `json:"restart"`
	}
}

// codec signs messages and checks them.
type codec struct {
	key     []byte
	session string

	mu       sync.Mutex
	received map[[sha256.Size]byte]bool // the signatures so far, so that no message is obeyed twice
}

func newCodec(key string) *codec {
	return &codec{key: []byte(key), session: rand.Text(), received: map[[sha256.Size]byte]bool{}}
}

func (c *codec) sign(frames [][]byte) []byte {
	mac := hmac.New(sha256.New, c.key)
	for _, frame := range frames {
		mac.Write(frame)
	}
	return mac.Sum(nil)
}

var (
	errIncomplete = errors.New("it lacks some of its frames")
	errSignature  = errors.New("its signature is wrong")
	errRepeated   = errors.New("it has been received before")
)

func (c *codec) decode(frames [][]byte) (*request, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+2+signedFrames {
		return nil, errIncomplete
	}
	signed := frames[at+2:][:signedFrames]
	signature := c.sign(signed)
	if !hmac.Equal(frames[at+1], hex.AppendEncode(nil, signature)) {
		return nil, errSignature
	}
	c.mu.Lock()
	repeated := c.received[[sha256.Size]byte(signature)]
	c.received[[sha256.Size]byte(signature)] = true
	c.mu.Unlock()
	if repeated {
		return nil, errRepeated
	}
	r := &request{route: frames[:at], header: signed[0]}
	var header struct {
		Kind string `json:"msg_type"`
	}
	if err := errors.Join(json.Unmarshal(signed[0], &header), json.Unmarshal(signed[3], &r.content)); err != nil {
		return nil, fmt.Errorf("it cannot be read: %w", err)
	}
	r.kind = header.Kind
	return r, nil
}

func (c *codec) encode(route [][]byte, parent *request, kind string, content fields) ([][]byte, error) {
	header, headerErr := json.Marshal(fields{
		"msg_id": rand.Text(), "msg_type": kind, "session": c.session, "username": "desc",
		"date": time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), "version": protocolVersion,
	})
	body, bodyErr := json.Marshal(content)
	signed := [][]byte{header, parent.header, []byte("{}"), body}
	return slices.Concat(route, [][]byte{[]byte(delimiter), hex.AppendEncode(nil, c.sign(signed))}, signed), errors.Join(headerErr, bodyErr)
}
