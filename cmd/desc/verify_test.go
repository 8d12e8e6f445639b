package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCertificatesOfATable(t *testing.T) {
	dir := directoryWith(t, map[string]string{
		"curves.txt":  "[0,0,1,-7,6]\n[0,0]\n[1/2,0,0,-1/3,0]\ny^2 = 2*x^4 - 34\n",
		"proofs.json": "an older file\n",
	})
	words := strings.Fields
	for _, c := range []call{
		{args: words("rank --certificate curves.txt --file curves.txt"), status: 2, stderr: "would overwrite the input"},
		{args: words("rank --certificate proofs.json --field a^2+1 [0,1]"), status: 2, stderr: "curves over Q"},
		{args: words("rank --certificate nowhere/proofs.json [0,1]"), status: 1, stderr: "nowhere/proofs.json"},
		{args: words("verify"), status: 2, stderr: "needs one file"},
		{args: words("verify missing.json"), status: 1, stderr: "missing.json"},
	} {
		c.check(t, dir)
	}
	run := func(line string) (string, int) {
		cmd := descCommand(t, dir, words(line)...)
		out, _ := cmd.Output() // the status is returned
		return string(out), cmd.ProcessState.ExitCode()
	}
	if out, status := run("verify --json proofs.json"); status != 1 || !strings.HasPrefix(out, `{"error":"the text is not JSON`) {
		t.Errorf("status %d: %s", status, out)
	}
	if _, status := run("rank --file curves.txt --certificate proofs.json"); status != 1 { // for the singular curve
		t.Errorf("status %d", status)
	}
	out, status := run("verify --json proofs.json")
	lines := strings.Split(out, "\n")
	if status != 0 || len(lines) != 4 || !strings.HasPrefix(lines[0], `{"ainvs":[0,0,1,-7,6],"lower":3,"upper":3,"assumes":[]`) ||
		!strings.HasPrefix(lines[1], `{"ainvs":["1/2",0,0,"-1/3",0],`) {
		t.Fatalf("status %d: %s", status, out)
	}

	// An editor has added a byte-order mark and line breaks, and someone has raised a claim.
	path := filepath.Join(dir, "proofs.json")
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	edited := strings.NewReplacer(`lower":3`, `lower":4`, `,"`, ",\r\n  \"").Replace(string(text))
	if err := os.WriteFile(path, []byte("\ufeff"+edited), 0o600); err != nil {
		t.Fatal(err)
	}
	out, status = run("verify proofs.json")
	if status != 1 || !strings.HasPrefix(out, "Rejected certificate 1: the claim: the points prove rank >= 3, not 4\n") ||
		strings.Count(out, "Verified: ") != 2 {
		t.Errorf("status %d: %s", status, out)
	}
}
