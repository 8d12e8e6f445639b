// Package kernel is the front end for Jupyter. It speaks version 5.3 of Jupyter's messaging protocol, and
// answers cells with the console that the prompt uses.
package kernel

import (
	"context"
	"fmt"
	"log"
	"net"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"time"

	"desc/internal/base/fault"
	"desc/internal/front"
	"desc/internal/front/kernel/zmtp"
	"desc/runtime"
)

// Options are what the command line gives a kernel.
type Options struct {
	Config  runtime.Config // the kernel sets where output goes
	Limits  front.Limits   // for each cell
	Quiet   bool           // show no progress
	Version string
}

type kernel struct {
	Options
	codec     *codec
	iopub     *zmtp.Socket
	log       *log.Logger
	console   *front.Console
	page      *page
	arrived   atomic.Int64                       // how many requests have come to the shell socket
	abortUpTo int64                              // the number of the last that is not to be run
	count     int                                // of the cells that have been run
	interrupt atomic.Pointer[context.CancelFunc] // stops the cell that is running
	stop      context.CancelFunc                 // ends the kernel
}

// Run serves the client that wrote the connection file, until it asks the kernel to shut down.
func Run(connectionFile string, opts Options) error {
	c, err := readConnection(connectionFile)
	if err != nil {
		return err
	}
	// Jupyter interrupts with this signal, and may send it when no cell is running.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)

	var listeners []net.Listener
	for _, port := range []int{c.IOPub, c.Heartbeat, c.Stdin, c.Control, c.Shell} {
		listener, err := net.Listen(c.endpoint(port))
		if err != nil {
			return fault.New(fault.IO, "cannot start the kernel: %w", err)
		}
		defer func() { _ = listener.Close() }() // the process is about to end
		listeners = append(listeners, listener)
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	k := &kernel{Options: opts, codec: newCodec(c.Key), log: log.New(os.Stderr, "desc kernel: ", 0), stop: stop}
	k.startSession()
	k.iopub = zmtp.Serve(listeners[0], zmtp.Publisher, k.log, nil)
	zmtp.Serve(listeners[1], zmtp.Router, k.log, (*zmtp.Socket).Send) // the heartbeat is an echo
	zmtp.Serve(listeners[2], zmtp.Router, k.log, nil)                 // no builtin asks for input
	k.receive(listeners[3], func(control *zmtp.Socket, r *request) { k.serve(control, r, k.answerControl) })
	waiting := make(chan *request, 1<<12)
	shell := k.receive(listeners[4], func(_ *zmtp.Socket, r *request) {
		r.number = k.arrived.Add(1)
		waiting <- r
	})
	go k.watchParent(ctx)
	go func() {
		for r := range waiting {
			k.serve(shell, r, k.answerShell)
		}
	}()
	<-ctx.Done()
	time.Sleep(100 * time.Millisecond) // for the last messages to leave
	return nil
}

// watchParent ends the kernel when the Jupyter server that started it is gone.
func (k *kernel) watchParent(ctx context.Context) {
	if os.Getenv("JPY_PARENT_PID") == "" {
		return
	}
	for parent := os.Getppid(); os.Getppid() == parent && ctx.Err() == nil; {
		time.Sleep(time.Second)
	}
	k.stop()
}

// receive starts a socket, and passes on the requests that come to it.
func (k *kernel) receive(listener net.Listener, handle func(*zmtp.Socket, *request)) *zmtp.Socket {
	return zmtp.Serve(listener, zmtp.Router, k.log, func(socket *zmtp.Socket, frames [][]byte) {
		if r, err := k.codec.decode(frames); err != nil {
			k.log.Printf("ignored a message, because %v", err)
		} else {
			handle(socket, r)
		}
	})
}

// serve sends the reply to a request, between the two announcements that the protocol asks for.
// answer returns nil for a kind of request that it does not know.
func (k *kernel) serve(socket *zmtp.Socket, r *request, answer func(*request) fields) {
	k.publish(r, "status", fields{"execution_state": "busy"})
	if content := answer(r); content != nil {
		if content["status"] == nil {
			content["status"] = "ok"
		}
		k.send(socket, r.route, r, strings.TrimSuffix(r.kind, "_request")+"_reply", content)
	}
	k.publish(r, "status", fields{"execution_state": "idle"})
	if r.kind == "shutdown_request" {
		k.stop()
	}
}

// publish tells all clients of something that a request caused.
func (k *kernel) publish(parent *request, kind string, content fields) {
	k.send(k.iopub, [][]byte{fmt.Appendf(nil, "kernel.%s", kind)}, parent, kind, content)
}

func (k *kernel) send(socket *zmtp.Socket, route [][]byte, parent *request, kind string, content fields) {
	frames, err := k.codec.encode(route, parent, kind, content)
	if err != nil {
		k.log.Printf("cannot send %s: %v", kind, err)
		return
	}
	socket.Send(frames)
}

// answerControl answers the requests that need not wait for a cell to end.
func (k *kernel) answerControl(r *request) fields {
	switch r.kind {
	case "kernel_info_request":
		return fields{
			"protocol_version": protocolVersion, "implementation": "desc", "implementation_version": k.Version,
			"banner": "desc " + k.Version + ". Type ? for help.", "help_links": []fields{},
			// Python's mode is the nearest that editors have: it knows # comments, strings and most keywords.
			"language_info": fields{"name": "desc", "version": k.Version, "mimetype": "text/x-desc", "file_extension": ".desc", "codemirror_mode": "python", "pygments_lexer": "text"},
		}
	case "interrupt_request":
		if interrupt := k.interrupt.Load(); interrupt != nil {
			(*interrupt)()
		}
		return fields{}
	case "shutdown_request":
		return fields{"restart": r.content.Restart}
	}
	return nil
}
