package filetype

import (
	"bytes"
	"regexp"
)

// maxPDFJunk is how much may follow a PDF's end, such as a scanner's padding or a web page's footer.
const maxPDFJunk = 1 << 20

// pdf wants an end marker that no more of the document follows. A PDF that
// has been edited, or laid out for the web, has markers before its last.
func (f *file) pdf() bool {
	const marker = "%%EOF"
	end := f.tail(maxPDFJunk)
	at := bytes.LastIndex(end, []byte(marker))
	return at >= 0 && !regexp.MustCompile(`^(\s|%.*[\r\n])*(\d+\s+\d+\s+obj|xref\s|endstream)`).Match(end[at+len(marker):])
}
