package modeltext_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/formats/internal/modeltext"
	"github.com/relayplan/relayplan/formats/lp"
	"github.com/relayplan/relayplan/formats/mps"
	"github.com/relayplan/relayplan/model/mip"
)

var writers = []struct {
	name  string
	write func(io.Writer, *mip.Program) error
}{{"mps", mps.Write}, {"fixed-mps", mps.WriteFixed}, {"lp", lp.Write}, {"lp-solve", lp.WriteLPSolve}}

func TestNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		v := rng.NormFloat64() * math.Pow(10, float64(rng.IntN(50)-25))
		if back, _ := strconv.ParseFloat(string(modeltext.AppendNumber(nil, v)), 64); back != v {
			t.Fatalf("%v came back as %v", v, back)
		}
		text := string(modeltext.AppendNarrow(nil, v, 12))
		if back, _ := strconv.ParseFloat(text, 64); len(text) > 12 || math.Abs(back/v-1) > 5e-7 {
			t.Fatalf("%v became %s", v, text)
		}
	}
	for v, want := range map[float64]string{
		1.0 / 3: ".33333333333", -200.0 / 3: "-66.66666667", 1e-7 / 3: "33333333e-15", 123456789012: "123456789012", 0.25: "0.25", 1 - 1e-15: "1",
	} {
		if got := string(modeltext.AppendNarrow(nil, v, 12)); got != want {
			t.Errorf("%v became %s, want %s", v, got, want)
		}
	}
}

func TestNames(t *testing.T) {
	names := [][2]string{
		{"site_1", "site_1"}, {"site_1", "x2"}, {"", "x3"}, {"x1", "x4"}, {"e1", "x5"}, {"Inflow", "x6"},
		{"ST", "x7"}, {"a\nb", "x8"}, {"1a", "x9"}, {"energy", "energy"}, {"x_1", "x_1"},
	}
	p := &mip.Program{}
	for _, name := range names {
		p.AddColumn(mip.Column{Name: name[0]})
	}
	q, err := modeltext.Portable(p, true)
	if err != nil {
		t.Fatal(err)
	}
	for j, name := range names {
		if q.Columns[j].Name != name[1] || p.Columns[j].Name != name[0] {
			t.Errorf("%q became %q, want %q", p.Columns[j].Name, q.Columns[j].Name, name[1])
		}
	}
}

func TestOnlyRepeatedNamesGiveWay(t *testing.T) {
	rng, p := rand.New(rand.NewPCG(3, 4)), &mip.Program{}
	for range 20000 {
		p.AddColumn(mip.Column{Name: fmt.Sprint("site_", rng.IntN(100000))})
	}
	q, err := modeltext.Portable(p, true)
	if err != nil {
		t.Fatal(err)
	}
	taken := map[string]bool{}
	for j, c := range p.Columns {
		if kept := q.Columns[j].Name == c.Name; kept == taken[c.Name] {
			t.Fatalf("column %d, %s, became %s", j, c.Name, q.Columns[j].Name)
		}
		taken[c.Name] = true
	}
}

func TestMalformedProgramsWriteNothing(t *testing.T) {
	for k, spoil := range []func(*mip.Program){
		func(p *mip.Program) { p.Columns[0].Cost = math.NaN() },
		func(p *mip.Program) { p.Columns[0].Lower, p.Columns[0].Upper = 0.2, 0.8 },
		func(p *mip.Program) { p.Rows[0].Upper = -1 },
		func(p *mip.Program) { p.Rows[0].Terms[0].Column = len(p.Columns) },
		func(p *mip.Program) { p.Rows[0].Terms[0] = p.Rows[0].Terms[1] },
		func(p *mip.Program) { p.Rows[0].Terms[0].Value = math.Inf(1) },
	} {
		p := banded(1000)
		spoil(p)
		for _, w := range writers {
			var out bytes.Buffer
			if err := w.write(&out, p); err == nil || out.Len() > 0 {
				t.Errorf("case %d, %s: wrote %d bytes with error %v", k, w.name, out.Len(), err)
			}
		}
	}
}

func TestWritersRepeatThemselvesAndReportFailure(t *testing.T) {
	p := banded(20000)
	for _, w := range writers {
		var first, second bytes.Buffer
		if err := errors.Join(w.write(&first, p), w.write(&second, p)); err != nil || !bytes.Equal(first.Bytes(), second.Bytes()) {
			t.Errorf("%s: two runs differ (%v)", w.name, err)
		}
		r, closed := io.Pipe()
		r.CloseWithError(io.ErrShortWrite)
		if err := w.write(closed, p); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s: got %v from a broken pipe", w.name, err)
		}
	}
}

// banded returns a square program with 20 nonzeros a row, a fifth of them at full precision.
func banded(nonzeros int) *mip.Program {
	const width = 20
	p, n := &mip.Program{}, nonzeros/width
	for i := range n {
		terms := make([]mip.Term, width)
		for k := range terms {
			terms[k] = mip.Term{Column: (i + 7*k) % n, Value: 1}
			if k%5 == 0 {
				terms[k].Value = float64(i+1) / 7
			}
		}
		p.AddColumn(mip.Column{Name: fmt.Sprint("site_", i), Cost: 1, Upper: 1, Integer: true})
		p.AddRow(mip.AtLeast(fmt.Sprint("cover_", i), terms, 1))
	}
	return p
}
