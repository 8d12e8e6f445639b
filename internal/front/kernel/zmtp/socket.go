// Package zmtp is the listening side of ZeroMQ's wire protocol, version 3.0, as far as a Jupyter kernel needs it.
// Each peer has its own goroutines and its own queue, so one that is silent, broken or slow holds up no other.
package zmtp

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"errors"
	"log"
	"net"
	"slices"
	"sync"
	"time"
)

// Type is the kind of a socket.
type Type string

const (
	// Router puts a frame that names the sender before each message, and sends by such a frame.
	Router Type = "ROUTER"
	// Publisher sends each message to all its peers, which pick their topics themselves.
	Publisher Type = "PUB"
)

const (
	handshakeTime = 30 * time.Second
	maxQueued     = 128 << 20 // a peer that is more bytes behind is cut off
)

// Socket is a listener with the peers that have connected to it.
type Socket struct {
	kind    Type
	receive func(s *Socket, frames [][]byte)
	log     *log.Logger

	mu    sync.Mutex
	peers map[string]*peer // by identity
}

// Serve accepts peers until the listener is closed. Each peer's goroutine calls receive, unless that is nil.
func Serve(listener net.Listener, kind Type, logger *log.Logger, receive func(s *Socket, frames [][]byte)) *Socket {
	s := &Socket{kind: kind, receive: receive, log: logger, peers: map[string]*peer{}}
	go func() {
		for {
			conn, err := listener.Accept()
			switch {
			case err == nil:
				go s.serve(conn)
			case errors.Is(err, net.ErrClosed):
				return
			default: // out of descriptors, until some handshakes time out
				time.Sleep(100 * time.Millisecond)
			}
		}
	}()
	return s
}

func (s *Socket) serve(conn net.Conn) {
	err := s.talk(&peer{conn: conn})
	if errors.Is(err, errGreeting) || errors.Is(err, errHandshake) || errors.Is(err, errTooLong) {
		s.log.Printf("closed a connection, because %v", err)
	}
	_ = conn.Close() // the peer is gone, or given up
}

// talk passes on the messages of a peer until the connection fails.
func (s *Socket) talk(p *peer) error {
	if err := p.conn.SetReadDeadline(time.Now().Add(handshakeTime)); err != nil {
		return err
	}
	p.send(hello(string(s.kind)))
	r := bufio.NewReader(p.conn)
	identity, err := readHello(r)
	if err = errors.Join(err, p.conn.SetReadDeadline(time.Time{})); err != nil {
		return err
	}
	if identity == "" || s.kind == Publisher {
		identity = rand.Text()
	}
	defer s.enrol(identity, p)()
	for {
		frames, err := p.readMessage(r)
		if err != nil {
			return err
		}
		if s.receive != nil {
			s.receive(s, slices.Insert(frames, 0, []byte(identity)))
		}
	}
}

// enrol gives an identity to its latest peer, since a client may reconnect while it awaits a reply.
func (s *Socket) enrol(identity string, p *peer) (leave func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.peers[identity] = p
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.peers[identity] == p {
			delete(s.peers, identity)
		}
	}
}

// Send queues a message, and never waits. A router drops it if its peer has gone.
func (s *Socket) Send(frames [][]byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.kind == Publisher {
		wire := encode(frames)
		for _, p := range s.peers {
			p.send(wire)
		}
	} else if p := s.peers[string(frames[0])]; p != nil {
		p.send(encode(frames[1:]))
	}
}

type peer struct {
	conn net.Conn

	mu     sync.Mutex
	queue  [][]byte // not empty exactly while a goroutine writes it
	queued int      // in bytes
}

func (p *peer) send(wire []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.queued > maxQueued {
		_ = p.conn.Close() // which ends both its goroutines
		return
	}
	p.queue, p.queued = append(p.queue, wire), p.queued+len(wire)
	if len(p.queue) == 1 {
		go p.drain(wire)
	}
}

func (p *peer) drain(wire []byte) {
	for wire != nil {
		_, _ = p.conn.Write(wire) // the reader sees a failure too, and closes the connection
		p.mu.Lock()
		p.queue[0], p.queued = nil, p.queued-len(wire)
		if p.queue, wire = p.queue[1:], nil; len(p.queue) > 0 {
			wire = p.queue[0]
		}
		p.mu.Unlock()
	}
}

// readMessage answers any PING on the way. That has two bytes of time before the text to send back.
func (p *peer) readMessage(r *bufio.Reader) (frames [][]byte, err error) {
	for room := maxMessage; ; {
		flags, body, err := readFrame(r, room)
		if err != nil {
			return nil, err
		}
		if flags&command == 0 {
			if frames, room = append(frames, body), room-len(body)-frameCost; flags&more == 0 {
				return frames, nil
			}
		} else if rest, ok := bytes.CutPrefix(body, []byte("\x04PING")); ok && len(rest) >= 2 {
			p.send(appendFrame(nil, command, append([]byte("\x04PONG"), rest[2:]...)))
		}
	}
}
