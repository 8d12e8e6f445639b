package runtime

import (
	"context"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"desc/internal/base/parallel"
	"desc/lang"
)

// Config is what a session is given from outside. Every field may be left zero.
type Config struct {
	Predeclared map[string]Value // builtins and constants, which every module sees
	Library     fs.FS            // the standard modules, as NAME.desc
	Stdout      io.Writer        // for results
	Stderr      io.Writer        // for what the script prints aside from its results
	Progress    io.Writer        // for remarks on long computations
	Status      func(string)     // shows a passing line on a terminal, which "" clears; nil if there is none
	Picture     func(svg string) // shows a picture, as a notebook can; nil if there is no place for one
	Seed        uint64
	Jobs        int           // how many goroutines a computation may keep busy
	Parallel    bool          // whether this is one call of a parallel map
	Random      *rand.Rand    // behind the script's random(); made from Seed if nil
	Digits      *atomic.Int32 // the precision that the script has set for real numbers, or 0
}

type configKey struct{}

func (c Config) withDefaults() *Config {
	if c.Stdout == nil {
		c.Stdout = io.Discard
	}
	if c.Stderr == nil {
		c.Stderr = io.Discard
	}
	if c.Progress == nil {
		c.Progress = io.Discard
	}
	if c.Random == nil {
		c.Random = rand.New(rand.NewPCG(c.Seed, 0))
	}
	if c.Digits == nil {
		c.Digits = new(atomic.Int32)
	}
	c.Jobs = max(c.Jobs, 1)
	return &c
}

// ConfigOf returns the configuration, with defaults filled in, of the session that ctx comes from.
func ConfigOf(ctx context.Context) *Config {
	if c, ok := ctx.Value(configKey{}).(*Config); ok {
		return c
	}
	return Config{}.withDefaults()
}

// Session runs scripts one after another on the same variables.
type Session struct {
	config  *Config
	main    *module
	modules map[string]*module // by standard name or absolute path
}

// NewSession returns a session with no variables.
func NewSession(config Config) *Session {
	s := &Session{config: config.withDefaults(), modules: map[string]*module{}}
	s.main = s.newModule("main")
	return s
}

// Context returns ctx with the session's configuration, for calling its values from Go.
func (s *Session) Context(ctx context.Context) context.Context {
	return s.config.attach(ctx)
}

// attach returns ctx with the configuration. The mathematics learns from it how many cores it may use.
func (c *Config) attach(ctx context.Context) context.Context {
	return parallel.With(context.WithValue(ctx, configKey{}, c), c.Jobs)
}

// Run runs a script, and returns the value of its final expression, or Nil if it ends otherwise.
// Cancelling ctx stops it with the context's cause; what it has assigned by then stays.
func (s *Session) Run(ctx context.Context, src *lang.Source) (Value, error) {
	return s.main.run(s.Context(ctx), src)
}

// Get returns what a name means at the top level, or a nil interface if it means nothing.
func (s *Session) Get(name string) Value {
	if v := s.main.get(name); v != nil {
		return v
	}
	return s.config.Predeclared[name]
}

// IsVariable reports whether the script has assigned a name at the top level.
func (s *Session) IsVariable(name string) bool { return s.main.get(name) != nil }

// Set assigns a top-level variable.
func (s *Session) Set(name string, v Value) { s.main.cell(name).value = v }

// Names returns the variables and builtins in alphabetical order.
func (s *Session) Names() []string {
	names := slices.AppendSeq(s.main.FieldNames(), maps.Keys(s.config.Predeclared))
	slices.Sort(names)
	return slices.Compact(names)
}
