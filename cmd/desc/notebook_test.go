package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write docs/tutorial.ipynb")

type object = map[string]any

// notebookOf makes a cell of each desc block of a page, or of each input of a transcript, with the output
// that the page shows. The rest of the page becomes Markdown cells.
func notebookOf(page string) object {
	var cells []object
	count := 0
	add := func(kind, source string, cell object) {
		if source = strings.TrimSpace(source); source != "" {
			cell["cell_type"], cell["id"], cell["metadata"] = kind, fmt.Sprintf("cell-%d", len(cells)+1), object{}
			cell["source"] = slices.Collect(strings.Lines(source))
			cells = append(cells, cell)
		}
	}
	addCode := func(source, answer string, isValue bool) {
		count++
		outputs := []object{}
		if isValue && answer != "" {
			text := slices.Collect(strings.Lines(strings.TrimRight(answer, "\n")))
			outputs = append(outputs, object{"output_type": "execute_result", "execution_count": count, "data": object{"text/plain": text}, "metadata": object{}})
		} else if answer != "" {
			outputs = append(outputs, object{"output_type": "stream", "name": "stdout", "text": slices.Collect(strings.Lines(answer))})
		}
		add("code", source, object{"execution_count": count, "outputs": outputs})
	}
	blocks, done := fencedBlock.FindAllStringSubmatchIndex(page, -1), 0
	for i, b := range blocks {
		if page[b[2]:b[3]] != "desc" {
			continue
		}
		add("markdown", page[done:b[0]], object{})
		body, printed := page[b[4]:b[5]], ""
		if done = b[1]; strings.HasPrefix(body, "> ") {
			for _, e := range exchanges(body, "> ") {
				addCode(e.input, e.answer, true)
			}
			continue
		}
		if i+1 < len(blocks) && page[blocks[i+1][2]:blocks[i+1][3]] == "output" {
			printed, done = page[blocks[i+1][4]:blocks[i+1][5]], blocks[i+1][1]
		}
		addCode(body, printed, false)
	}
	add("markdown", page[done:], object{})
	kernel := object{"name": "desc", "display_name": "desc", "language": "desc"}
	return object{"nbformat": 4, "nbformat_minor": 5, "metadata": object{"kernelspec": kernel}, "cells": cells}
}

// The tests in tools/jupyter run the notebook in the kernel.
func TestTheNotebookIsTheTutorial(t *testing.T) {
	const path = "../../docs/tutorial.ipynb"
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	var want strings.Builder
	encoder := json.NewEncoder(&want)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err = encoder.Encode(notebookOf(string(page))); err == nil && *update {
		err = os.WriteFile(path, []byte(want.String()), 0o644)
	}
	if got, _ := os.ReadFile(path); err != nil || string(got) != want.String() {
		t.Errorf("docs/tutorial.ipynb is out of date (%v): run go test ./cmd/desc -run Notebook -update", err)
	}
}
