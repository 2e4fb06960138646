package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

var (
	markdown = strings.NewReplacer(`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`,
		"<", "&lt;", ">", "&gt;", "&", "&amp;", "|", `\|`, "~", `\~`, "$", `\$`)
	latex = strings.NewReplacer(`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`,
		"%", `\%`, "_", `\_`, "^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`,
		">", `\textgreater{}`, "|", `\textbar{}`, "[", "{[}", "]", "{]}", "±", `$\pm$`)
)

// escape makes text one line that means nothing to the markup or to a terminal.
func escape(markup *strings.Replacer, text string) string {
	return markup.Replace(strings.Map(func(r rune) rune {
		if !strconv.IsGraphic(r) {
			return ' '
		}
		return r
	}, text))
}

func escapeTable(markup *strings.Replacer, table [][]string) [][]string {
	escaped := make([][]string, len(table))
	for i, row := range table {
		for _, cell := range row {
			escaped[i] = append(escaped[i], escape(markup, cell))
		}
	}
	return escaped
}

// WriteMarkdown writes the summary, with columns that line up in a terminal.
func (r *Report) WriteMarkdown(w io.Writer) error {
	var out strings.Builder
	out.WriteString("# Gap study\n")
	for _, b := range r.summary() {
		fmt.Fprintf(&out, "\n%s\n", escape(markdown, b.text))
		if b.table != nil {
			out.WriteString("\n")
			for _, row := range aligned(escapeTable(markdown, b.table)) {
				fmt.Fprintf(&out, "| %s |\n", strings.Join(row, " | "))
			}
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// aligned pads the cells, names to the left and figures to the right, and adds
// the rule under the header.
func aligned(table [][]string) [][]string {
	rule := make([]string, len(table[0]))
	for j := range rule {
		width := 0
		for _, row := range table {
			width = max(width, utf8.RuneCountInString(row[j]))
		}
		rule[j] = strings.Repeat("-", width-1) + ":"
		if j == 0 {
			rule[j], width = strings.Repeat("-", width), -width
		}
		for _, row := range table {
			row[j] = fmt.Sprintf("%*s", width, row[j])
		}
	}
	return slices.Insert(table, 1, rule)
}

// writeLaTeX writes the summary as a fragment that needs no package.
func (r *Report) writeLaTeX(w io.Writer) error {
	var out strings.Builder
	for _, b := range r.summary() {
		fmt.Fprintf(&out, "\\noindent %s\n\n", escape(latex, b.text))
		if b.table == nil {
			continue
		}
		fmt.Fprintf(&out, "\\begin{center}\\footnotesize\n\\begin{tabular}{l%s}\n\\hline\n", strings.Repeat("r", len(b.table[0])-1))
		for i, row := range escapeTable(latex, b.table) {
			fmt.Fprintf(&out, "%s \\\\\n", strings.Join(row, " & "))
			if i == 0 || i == len(b.table)-1 {
				out.WriteString("\\hline\n")
			}
		}
		out.WriteString("\\end{tabular}\n\\end{center}\n\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}
