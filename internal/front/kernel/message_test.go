package kernel

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOnlyAFreshSignedMessageIsTaken(t *testing.T) {
	ours, theirs := newCodec("key"), newCodec("another key")
	message := func(c *codec) [][]byte {
		frames, err := c.encode([][]byte{[]byte("client")}, &request{header: []byte("{}")}, "execute_request", fields{"code": "1 + 1"})
		if err != nil {
			t.Fatal(err)
		}
		return frames
	}
	good := message(ours)
	if r, err := ours.decode(good); err != nil || r.kind != "execute_request" || r.content.Code != "1 + 1" || string(r.route[0]) != "client" {
		t.Fatalf("got %+v, %v", r, err)
	}
	altered, unsigned := message(ours), message(ours)
	altered[len(altered)-1], unsigned[2] = []byte(`{"code":"2"}`), nil
	for i, c := range []struct {
		frames [][]byte
		want   error
	}{{good, errRepeated}, {message(theirs), errSignature}, {altered, errSignature}, {unsigned, errSignature}, {message(ours)[:5], errIncomplete}, {nil, errIncomplete}} {
		if _, err := ours.decode(c.frames); !errors.Is(err, c.want) {
			t.Errorf("case %d: got %v, want %v", i, err, c.want)
		}
	}
}

func TestConnectionFiles(t *testing.T) {
	const good = `{"transport": "tcp", "ip": "127.0.0.1", "key": "k", "signature_scheme": "hmac-sha256",
		"shell_port": 1, "control_port": 2, "stdin_port": 3, "iopub_port": 4, "hb_port": 5}`
	path := filepath.Join(t.TempDir(), "kernel.json")
	for _, c := range [][3]string{
		{"", "", "tcp://127.0.0.1:1"}, {"127.0.0.1", "::1", "tcp://[::1]:1"}, {`"tcp", "ip": "127.0.0.1"`, `"ipc", "ip": "k"`, "unix://k-1"},
		{"127.0.0.1", "", "no address"}, {`"k"`, `""`, "no key"}, {"sha256", "md5", "must be hmac-sha256"}, {": 5}", ": 0}", "five ports"},
		{"tcp", "udp", "tcp or ipc"}, {"}", "", "not a connection file"},
	} {
		if err := os.WriteFile(path, []byte(strings.Replace(good, c[0], c[1], 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		read, err := readConnection(path)
		if network, address := read.endpoint(read.Shell); err == nil && network+"://"+address != c[2] || err != nil && !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s for %s: got %+v, %v", c[1], c[0], read, err)
		}
	}
}
