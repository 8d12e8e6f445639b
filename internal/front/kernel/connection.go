package kernel

import (
	"encoding/json"
	"fmt"
	"net"
	"slices"
	"strconv"

	"desc/internal/base/fault"
	"desc/internal/base/textfile"
)

// connection is the file in which Jupyter tells a kernel where to listen, and the key for its messages.
type connection struct {
	Transport string `json:"transport"`
	IP        string `json:"ip"` // for the transport ipc, the stem of a path
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`
	Shell     int    `json:"shell_port"`
	Control   int    `json:"control_port"`
	Stdin     int    `json:"stdin_port"`
	IOPub     int    `json:"iopub_port"`
	Heartbeat int    `json:"hb_port"`
}

// readConnection refuses a file that would leave an address to be chosen by the system, or messages unsigned.
func readConnection(path string) (c connection, err error) {
	text, err := textfile.Read(path)
	if err != nil {
		return c, err
	}
	if err := json.Unmarshal([]byte(text), &c); err != nil {
		return c, fault.New(fault.Syntax, "%s is not a connection file of Jupyter: %w", path, err)
	}
	badPort := func(port int) bool { return port < 1 || port > 65535 }
	switch {
	case c.Transport != "tcp" && c.Transport != "ipc":
		return c, fault.New(fault.Value, "%s: the transport must be tcp or ipc, not %q", path, c.Transport)
	case c.IP == "":
		return c, fault.New(fault.Value, "%s gives no address in ip", path)
	case slices.ContainsFunc([]int{c.Shell, c.Control, c.Stdin, c.IOPub, c.Heartbeat}, badPort):
		return c, fault.New(fault.Value, "%s must give all five ports, each in 1..65535", path)
	case c.Key == "":
		return c, fault.New(fault.Value, "%s has no key, so anyone who reached the ports could run code", path)
	case c.Scheme != "hmac-sha256":
		return c, fault.New(fault.Unsupported, "%s: the signature scheme must be hmac-sha256, not %q", path, c.Scheme)
	}
	return c, nil
}

// endpoint returns the network and the address at which to listen.
func (c connection) endpoint(port int) (network, address string) {
	switch {
	case c.Transport == "ipc":
		return "unix", fmt.Sprintf("%s-%d", c.IP, port)
	case c.IP == "*": // ZeroMQ's name for every interface
		c.IP = "0.0.0.0"
	}
	return "tcp", net.JoinHostPort(c.IP, strconv.Itoa(port))
}
