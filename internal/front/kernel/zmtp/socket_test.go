package zmtp

import (
	"bufio"
	"bytes"
	"io"
	"log"
	"math/rand/v2"
	"net"
	"slices"
	"testing"
	"time"
)

// listen starts a socket that sends back what it gets, and returns a way to connect with some first bytes.
func listen(t *testing.T, kind Type) (connect func(first []byte) net.Conn) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	Serve(listener, kind, log.New(io.Discard, "", 0), (*Socket).Send)
	return func(first []byte) net.Conn {
		conn, err := net.Dial("tcp", listener.Addr().String())
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = conn.Close() })
		_ = conn.SetDeadline(time.Now().Add(2 * time.Minute)) // so that a hang fails
		_, _ = conn.Write(first)                              // the socket may hang up on it
		return conn
	}
}

// client shakes hands, and returns a function that sends a frame and checks that it comes back.
func client(t *testing.T, connect func([]byte) net.Conn) (echo func(body []byte)) {
	conn := connect(hello("DEALER"))
	r := bufio.NewReader(conn)
	if _, err := readHello(r); err != nil {
		t.Fatal(err)
	}
	return func(body []byte) {
		if _, err := conn.Write(encode([][]byte{body})); err != nil {
			t.Fatal(err)
		}
		if frames, err := new(peer).readMessage(r); err != nil || !bytes.Equal(frames[len(frames)-1], body) {
			t.Fatalf("%d frames came back (%v)", len(frames), err)
		}
	}
}

func TestIdleAndBrokenPeersHarmNoOther(t *testing.T) {
	connect, good := listen(t, Router), hello("DEALER")
	connect(nil)
	connect(good[:20])
	for _, bad := range [][]byte{
		bytes.Repeat([]byte("GET / "), 20),
		appendFrame(slices.Clone(good[:greetingSize]), command, nil),
		appendFrame(slices.Clone(good[:greetingSize]), command, []byte(ready+"\xffa")),
		appendFrame(slices.Clone(good[:greetingSize]), command, []byte(ready+"\x01a\xff\xff\xff\xff")),
		append(slices.Clone(good), long, 0xff, 0, 0, 0, 0, 0, 0, 0),
	} {
		if _, err := io.Copy(io.Discard, connect(bad)); err != nil {
			t.Errorf("after %q the connection was not closed: %v", bad, err)
		}
	}
	client(t, connect)([]byte("still here"))
}

func TestDamagedHandshakesNeverPanic(t *testing.T) {
	random, refused := rand.New(rand.NewPCG(1, 2)), 0
	for range 5000 {
		wire := hello("DEALER")
		wire[greetingSize+random.IntN(len(wire)-greetingSize)] = byte(random.IntN(256))
		if _, err := readHello(bytes.NewReader(wire)); err != nil {
			refused++
		}
	}
	if refused == 0 {
		t.Error("no damage was noticed")
	}
}

func TestAPeerThatStopsReadingIsCutOff(t *testing.T) {
	connect := listen(t, Publisher)
	stalled := connect(append(hello("SUB"), encode([][]byte{{1}})...))
	r := bufio.NewReader(stalled)
	if _, err := readHello(r); err != nil {
		t.Fatal(err)
	} else if _, err := new(peer).readMessage(r); err != nil { // so it is enrolled
		t.Fatal(err)
	}
	echo, body := client(t, connect), make([]byte, 4<<20)
	for range maxQueued/len(body) + 8 {
		echo(body)
	}
	if n, err := io.Copy(io.Discard, r); n >= maxQueued || err != nil {
		t.Errorf("it got %d bytes, and then %v", n, err)
	}
}
