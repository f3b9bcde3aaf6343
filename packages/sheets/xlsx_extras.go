package sheets

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/net/html/charset"
)

const (
	maxUnsavedNamed = 200
	// Excel allows a sheet 65,530 links.
	maxLinkedCells = 1_000_000
)

type position struct{ column, row int }

// extras is what a stream of a sheet's values lacks. excelize has it only for a sheet that is wholly in memory.
type extras struct {
	links   map[position]string
	unsaved Unsaved
	// extent bounds the cells, so that a link on a whole column costs no more than they do.
	extent position
}

// Unsaved is the formulas of a workbook that have no saved result.
type Unsaved struct {
	Count int
	// Cells names the first of them, as in B2.
	Cells []string
}

func decodePart(parts *zip.Reader, name string, visit func(*xml.Decoder, xml.StartElement) error) error {
	for _, member := range parts.File {
		if !strings.EqualFold(strings.ReplaceAll(member.Name, `\`, "/"), name) {
			continue
		}
		part, err := member.Open()
		if err != nil {
			return err
		}
		return errors.Join(decodeElements(part, visit), part.Close())
	}
	return nil
}

func decodeElements(part io.Reader, visit func(*xml.Decoder, xml.StartElement) error) error {
	decoder := xml.NewDecoder(part)
	decoder.CharsetReader = charset.NewReaderLabel
	for {
		token, err := decoder.Token()
		if start, starts := token.(xml.StartElement); starts {
			err = visit(decoder, start)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// targetsOf returns what a part refers to, by id and by the last word of its type.
func targetsOf(parts *zip.Reader, name string) (map[string]string, error) {
	folder, base := path.Split(name)
	targets := map[string]string{}
	return targets, decodePart(parts, folder+"_rels/"+base+".rels", func(_ *xml.Decoder, element xml.StartElement) error {
		target := attribute(element, "Target")
		if kind := path.Base(attribute(element, "Type")); kind != "hyperlink" {
			if !path.IsAbs(target) {
				target = path.Join(folder, target)
			}
			target = strings.TrimPrefix(target, "/")
			targets[kind] = target
		}
		targets[attribute(element, "Id")] = target
		return nil
	})
}

func partOfSheet(parts *zip.Reader, sheet string) (name string, err error) {
	root, rootErr := targetsOf(parts, "")
	book := cmp.Or(root["officeDocument"], "xl/workbook.xml")
	targets, targetsErr := targetsOf(parts, book)
	err = decodePart(parts, book, func(_ *xml.Decoder, element xml.StartElement) error {
		if element.Name.Local == "sheet" && attribute(element, "name") == sheet {
			name = targets[attribute(element, "id")]
		}
		return nil
	})
	return name, cmp.Or(rootErr, targetsErr, err)
}

func readExtras(file []byte, sheet string) (found extras, err error) {
	parts, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return found, err
	}
	name, err := partOfSheet(parts, sheet)
	targets, targetsErr := targetsOf(parts, name)
	if err := cmp.Or(err, targetsErr); err != nil {
		return found, err
	}
	found.links = map[position]string{}
	var at position
	spare := maxLinkedCells
	err = decodePart(parts, name, func(decoder *xml.Decoder, element xml.StartElement) error {
		// A row or a cell that does not say where it is follows the one before.
		switch said := attribute(element, "r"); element.Name.Local {
		case "row":
			number, _ := strconv.Atoi(said)
			at = position{0, cmp.Or(number, at.row+1)}
		case "c":
			column, _, _ := excelize.CellNameToCoordinates(said)
			at.column = max(column, at.column+1)
			found.extent = position{max(found.extent.column, at.column), max(found.extent.row, at.row)}
			return found.readCell(decoder, element, at)
		case "hyperlink":
			address := targets[attribute(element, "id")]
			if location := attribute(element, "location"); location != "" {
				address += "#" + location
			}
			if spare -= found.link(attribute(element, "ref"), address, spare); spare < 0 {
				return &Error{Reason: fmt.Sprintf("a sheet must have at most %d cells with links", maxLinkedCells), TooLarge: true}
			}
		}
		return nil
	})
	return found, err
}

var linkFormula = regexp.MustCompile(`(?i)^\s*HYPERLINK\(\s*(?:"([^"]*)"\s*[,;)])?`)

func (e *extras) readCell(decoder *xml.Decoder, element xml.StartElement, at position) error {
	var cell struct {
		Formula *string   `xml:"f"`
		Value   *string   `xml:"v"`
		Inline  *struct{} `xml:"is"`
	}
	if err := decoder.DecodeElement(&cell, &element); err != nil || cell.Formula == nil {
		return err
	}
	// An address that is calculated is not saved, so the formula stands for it.
	if parts := linkFormula.FindStringSubmatch(*cell.Formula); parts != nil {
		e.links[at] = cmp.Or(parts[1], "="+*cell.Formula)
	}
	if cell.Inline != nil || cell.Value != nil && (*cell.Value != "" || attribute(element, "t") == "str") {
		return nil
	}
	if e.unsaved.Count++; e.unsaved.Count <= maxUnsavedNamed {
		name, _ := excelize.CoordinatesToCellName(at.column, at.row) // empty beyond a sheet's edge
		e.unsaved.Cells = append(e.unsaved.Cells, name)
	}
	return nil
}

// link gives an address to a cell or a range, unless that has over most cells, and returns how many it has.
func (e *extras) link(cells, address string, most int) int {
	first, last, _ := strings.Cut(cells, ":")
	left, top, _ := excelize.CellNameToCoordinates(first) // a malformed name is no cell's
	right, bottom, _ := excelize.CellNameToCoordinates(cmp.Or(last, first))
	right, bottom = min(right, e.extent.column), min(bottom, e.extent.row)
	count := max(right-left+1, 0) * max(bottom-top+1, 0)
	for i := 0; i < count && count <= most; i++ {
		e.links[position{left + i%(right-left+1), top + i/(right-left+1)}] = address
	}
	return count
}
