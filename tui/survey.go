package tui

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/spec"
)

// survey checks a snapshot of the whole file in the background, and is kept up
// to date with the edits made since. A change that moves records starts a new one.
type survey struct {
	cancel context.CancelFunc

	mu      sync.Mutex
	reached int
	done    bool
	err     error
	// faulty has a bit for each record with findings, and edited overrules it.
	faulty []uint64
	edited map[int]bool
	rules  map[ruleKey]*ruleCount
	// systems counts the values of $2, by block.
	systems map[system]int
}

type ruleKey struct {
	rule     string
	severity spec.Severity
}

type ruleCount struct {
	example spec.Finding
	count   int
}

type system struct {
	block byte
	code  string
}

// block puts subjects and their variants together, as they use the same systems.
func block(tag string) byte {
	if tag == "" || strings.HasPrefix(tag, "96") {
		return '6'
	}
	return tag[0]
}

type surveyed struct {
	at       int
	findings []spec.Finding
	systems  []system
}

func (m *model) restartSurvey() {
	m.survey.stop()
	ctx, cancel := context.WithCancel(context.Background())
	s := &survey{cancel: cancel, edited: map[int]bool{}, rules: map[ruleKey]*ruleCount{}, systems: map[system]int{}}
	m.survey = s
	records, schema := m.doc.Snapshot(), m.options.Schema
	m.queue(func() tea.Msg {
		// Indexing comes first: with both at once, no core would be left for the user.
		_ = records.Await(ctx, math.MaxInt32) // a cancelled scan says so itself
		err := document.Scan(ctx, records, document.Range{}, func(at int, rec *marc.Record) (surveyed, bool) {
			r := surveyed{at: at, findings: schema.Check(rec)}
			for i := range rec.Fields {
				if code := rec.Fields[i].Get(systemCode); code != "" {
					r.systems = append(r.systems, system{block(rec.Fields[i].Tag), code})
				}
			}
			return r, len(r.findings)+len(r.systems) > 0
		}, s.add)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.done, s.err = true, err
		return later(func() {})
	})
}

func (s *survey) add(records []surveyed, reached int) error {
	const mostSystems = 500
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.faulty) <= reached/64 {
		s.faulty = append(s.faulty, 0)
	}
	for _, r := range records {
		if len(r.findings) > 0 {
			s.faulty[r.at/64] |= 1 << (r.at % 64)
			s.count(r.findings, 1)
		}
		for _, used := range r.systems {
			if n := s.systems[used]; n > 0 || len(s.systems) < mostSystems {
				used.code = strings.Clone(used.code) // or it would hold a piece of the file in memory
				s.systems[used] = n + 1
			}
		}
	}
	s.reached = reached
	return nil
}

func (s *survey) count(findings []spec.Finding, sign int) {
	for _, f := range findings {
		key := ruleKey{f.Rule, f.Severity}
		if s.rules[key] == nil {
			s.rules[key] = &ruleCount{example: f}
		}
		s.rules[key].count += sign
	}
}

// replace notes an edit to one record.
func (s *survey) replace(at int, before, after []spec.Finding) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.count(before, -1)
	s.count(after, 1)
	s.edited[at] = len(after) > 0
}

func (s *survey) stop() {
	if s != nil {
		s.cancel()
	}
}

func (s *survey) running() bool {
	if s == nil {
		return false
	}
	_, done, _ := s.progress()
	return !done
}

func (s *survey) progress() (reached int, done bool, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.reached, s.done, s.err
}

// await returns once the survey is done or enough, which runs under its lock, is satisfied.
func (s *survey) await(ctx context.Context, t *task, enough func() bool) error {
	for {
		s.mu.Lock()
		satisfied, done, err := enough(), s.done, s.err
		t.reach(s.reached)
		s.mu.Unlock()
		switch {
		case satisfied:
			return nil
		case done:
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(2 * time.Millisecond):
		}
	}
}

// nextFaulty returns the first record with findings after a position, going round the end, or -1.
func (s *survey) nextFaulty(ctx context.Context, after int, t *task) (int, error) {
	isFaulty := func(at int) bool {
		if faulty, ok := s.edited[at]; ok {
			return faulty
		}
		return at < s.reached && s.faulty[at/64]&(1<<(at%64)) != 0
	}
	at, found := after+1, -1
	err := s.await(ctx, t, func() bool {
		for ; at < s.reached && found < 0; at++ {
			if isFaulty(at) {
				found = at
			}
		}
		for first := 0; s.done && s.err == nil && first <= after && found < 0; first++ {
			if isFaulty(first) {
				found = first
			}
		}
		return found >= 0
	})
	return found, err
}

// byRule returns the rules with findings, errors first and then the most frequent.
func (s *survey) byRule() []ruleCount {
	s.mu.Lock()
	defer s.mu.Unlock()
	var rules []ruleCount
	for _, r := range s.rules {
		if r.count > 0 {
			rules = append(rules, *r)
		}
	}
	slices.SortFunc(rules, func(a, b ruleCount) int {
		return cmp.Or(cmp.Compare(a.example.Severity, b.example.Severity), b.count-a.count, cmp.Compare(a.example.Rule, b.example.Rule))
	})
	return rules
}

// systemCodes returns the values of $2 in a tag's block, the most used first.
func (s *survey) systemCodes(tag string) (codes []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, used := range slices.SortedFunc(maps.Keys(s.systems), func(a, b system) int {
		return cmp.Or(s.systems[b]-s.systems[a], cmp.Compare(a.code, b.code))
	}) {
		if used.block == block(tag) {
			codes = append(codes, used.code)
		}
	}
	return codes
}
