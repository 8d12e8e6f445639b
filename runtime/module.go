package runtime

import (
	"context"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/spell"
	"desc/internal/base/textfile"
	"desc/lang"
)

// module holds the top-level variables of one script.
type module struct {
	name    string
	text    string // of an imported file
	session *Session
	globals map[string]*cell
	loading bool
}

func (s *Session) newModule(name string) *module {
	return &module{name: name, session: s, globals: map[string]*cell{}}
}

func (*module) Type() string     { return "module" }
func (m *module) String() string { return "module " + m.name }

func (m *module) Field(_ context.Context, name string) (Value, error) { return m.get(name), nil }

// FieldNames leaves out names that start with an underscore, which are a module's own business.
func (m *module) FieldNames() (names []string) {
	for name, c := range m.globals {
		if c.value != nil && !strings.HasPrefix(name, "_") {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func (m *module) get(name string) Value {
	if c := m.globals[name]; c != nil {
		return c.value
	}
	return nil
}

func (m *module) cell(name string) *cell {
	if m.globals[name] == nil {
		m.globals[name] = &cell{}
	}
	return m.globals[name]
}

func (m *module) run(ctx context.Context, src *lang.Source) (v Value, err error) {
	defer fault.Guard(&err)
	script, err := lang.Parse(src)
	if err != nil {
		return nil, locate(ctx, lang.Pos{Source: src}, err)
	}
	names, err := resolve(script)
	if err != nil {
		return nil, err
	}
	c := &compiler{names, m}
	return newThread(ctx).push(names.function.slots).run(c.block(script, true))
}

func (c *compiler) importStatement(s *lang.Import) executor {
	session, bind := c.module.session, c.storeName(s.As, false)
	return func(f *frame) (flow, error) {
		m, err := session.load(f.thread, s)
		if err != nil {
			return flowOn, through(f.thread, s.Pos, "module "+s.As.Text, err)
		}
		return flowOn, bind(f, m)
	}
}

// load runs a module the first time that it is imported. A file is found from the importing script.
func (s *Session) load(ctx context.Context, imported *lang.Import) (*module, error) {
	path, key, read := imported.Path, imported.Path, s.readStandard
	if imported.IsFile {
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(imported.Source.Name), path)
		}
		var err error
		if key, err = filepath.Abs(path); err != nil {
			return nil, fault.New(fault.IO, "%v", err)
		}
		read = ReadSource
	}
	if m := s.modules[key]; m != nil {
		if m.loading {
			return nil, fault.New(fault.Value, "%s imports itself, directly or through other modules", imported.Path)
		}
		return m, nil
	}
	src, err := read(path)
	if err != nil {
		return nil, err
	}
	m := s.newModule(imported.As.Text)
	if imported.IsFile {
		m.text = src.Text
	}
	s.modules[key], m.loading = m, true
	if _, err := m.run(ctx, src); err != nil {
		delete(s.modules, key) // so that the prompt can try again once the file is mended
		return nil, err
	}
	m.loading = false
	return m, nil
}

// Imported returns the texts of the files that the session has imported, in alphabetical order.
func (s *Session) Imported() (texts []string) {
	for _, m := range s.modules {
		if m.text != "" {
			texts = append(texts, m.text)
		}
	}
	slices.Sort(texts)
	return texts
}

// ReadSource reads a script from a file.
func ReadSource(path string) (*lang.Source, error) {
	text, err := textfile.Read(path)
	return &lang.Source{Name: path, Text: text}, err
}

func (s *Session) readStandard(name string) (*lang.Source, error) {
	var known []string
	if library := s.config.Library; library != nil {
		if text, err := fs.ReadFile(library, name+".desc"); err == nil {
			return &lang.Source{Name: "<" + name + ">", Text: string(text)}, nil
		}
		files, _ := fs.Glob(library, "*.desc") // the pattern is well formed
		for _, file := range files {
			known = append(known, strings.TrimSuffix(file, ".desc"))
		}
	}
	hint := spell.Hint(name, known)
	if hint == "" {
		hint = `; for a file write import "` + name + `.desc"`
	}
	return nil, fault.New(fault.Name, "there is no standard module %s%s", name, hint)
}
