package solution

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
)

// cplexOptimal are the statuses of a finished search: of a linear program, an integer program and a
// solution pool. Statuses 102 and 130 say "within the gap tolerance", which the file does not state.
var cplexOptimal = []string{"1", "101", "129"}

// cplexSolution is one CPLEXSolution element.
type cplexSolution struct {
	Header struct {
		Objective  string `xml:"objectiveValue,attr"`
		Status     string `xml:"solutionStatusValue,attr"`
		StatusText string `xml:"solutionStatusString,attr"`
		Feasible   string `xml:"primalFeasible,attr"`
		WriteLevel int    `xml:"writeLevel,attr"`
	} `xml:"header"`
	Rows    []struct{} `xml:"linearConstraints>constraint"`
	Columns []struct {
		Name  string `xml:"name,attr"`
		Value string `xml:"value,attr"`
	} `xml:"variables>variable"`
}

// readCPLEX reads CPLEX's XML. Of a pool or a list of MIP starts it takes the first, which is the incumbent.
func readCPLEX(f *file) error {
	s, err := firstCPLEXSolution(f)
	if err != nil {
		return err
	}
	f.number = noLine
	head := s.Header
	if err := f.refuseStatus(head.StatusText); err != nil {
		return err
	}
	if head.Feasible == "0" {
		return f.fault(noSolution, "its status is %.60q", head.StatusText)
	}
	if len(s.Rows) > 0 {
		if err := f.checkCount("rows", strconv.Itoa(len(s.Rows)), len(f.p.Rows)); err != nil {
			return err
		}
	}
	if head.Objective != "" {
		if err := f.setObjective(head.Objective); err != nil {
			return err
		}
	}
	f.optimal = slices.Contains(cplexOptimal, head.Status)
	f.sparse = head.WriteLevel > 1 // The higher levels leave out zeros, continuous columns or both.
	f.closed = true
	for _, c := range s.Columns {
		if err := f.setNamed(c.Name, c.Value); err != nil {
			return err
		}
	}
	return nil
}

func firstCPLEXSolution(f *file) (*cplexSolution, error) {
	decoder := xml.NewDecoder(strings.NewReader(f.rest))
	// The text is decoded already, whatever it declares.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	for {
		token, err := decoder.Token()
		if err != nil {
			return nil, xmlFault(f, decoder, err)
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local == "CPLEXSolutions" {
			continue
		}
		if start.Name.Local != "CPLEXSolution" {
			return nil, f.fault("not a solution file", "it is XML with %.40q in place of CPLEXSolution", start.Name.Local)
		}
		var s cplexSolution
		if err := decoder.DecodeElement(&s, &start); err != nil {
			return nil, xmlFault(f, decoder, err)
		}
		return &s, nil
	}
}

func xmlFault(f *file, decoder *xml.Decoder, err error) error {
	f.number, _ = decoder.InputPos()
	var syntax *xml.SyntaxError
	if errors.Is(err, io.EOF) || errors.As(err, &syntax) && strings.HasPrefix(syntax.Msg, "unexpected EOF") {
		return f.fault(cutShort, "it ends within its XML")
	}
	return f.fault(malformed, "%v", err)
}
