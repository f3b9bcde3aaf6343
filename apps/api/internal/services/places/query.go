package places

import (
	"math"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Query asks for the entries in a circle or a box, as a URL writes it.
type Query struct {
	Near   string `query:"near" doc:"lat,lng: the centre of a circle."`
	Radius string `query:"radius" doc:"In metres."`
	Box    string `query:"bbox" doc:"west,south,east,north. With west above east it crosses the date line."`
	Field  string `query:"geoField" doc:"Which geo field, if not the first."`
}

// Area returns nil for a query that asks for nothing.
func (q Query) Area(c contracts.Collection, issues *contracts.Issues) *contracts.Area {
	if q == (Query{}) {
		return nil
	}
	field, found := contracts.Find(geoFields(c), func(f contracts.Field) bool { return q.Field == "" || f.Slug == q.Field })
	var area contracts.Area
	switch {
	case !found:
		issues.Add("geoField", contracts.IssueInvalidValue, "must name a geo field, and %s has no such", c.Slug)
	case q.Box == "":
		centre, radius := numbers("near", q.Near, "lat,lng in degrees", issues, 90, 180), numbers("radius", q.Radius, "a number of metres", issues, math.MaxFloat64)[0]
		if area = circle(contracts.Point{Lat: centre[0], Lng: centre[1]}, radius); radius <= 0 && len(*issues) == 0 {
			issues.Add("radius", contracts.IssueTooSmall, "must be above 0")
		}
	case q.Near != "" || q.Radius != "":
		issues.Add("bbox", contracts.IssueInvalidValue, "cannot be used together with near")
	default:
		sides := numbers("bbox", q.Box, "west,south,east,north in degrees", issues, 180, 90, 180, 90)
		if area = (contracts.Area{West: sides[0], South: sides[1], East: sides[2], North: sides[3]}); area.South > area.North {
			issues.Add("bbox", contracts.IssueInvalidValue, "must have its south below its north")
		}
	}
	area.FieldID = field.ID
	return &area
}

// numbers reads one number for each bound, which its size may not pass.
func numbers(path, text, form string, issues *contracts.Issues, bounds ...float64) []float64 {
	parts, values := strings.Split(text, ","), make([]float64, len(bounds))
	sound := len(parts) == len(bounds)
	for i := 0; sound && i < len(parts); i++ {
		var err error
		values[i], err = strconv.ParseFloat(strings.TrimSpace(parts[i]), 64)
		sound = err == nil && math.Abs(values[i]) <= bounds[i]
	}
	if !sound {
		issues.Add(path, contracts.IssueInvalidFormat, "must be %s", form)
	}
	return values
}

// circle is a circle with the least box that holds it, which is what the index is searched by.
func circle(centre contracts.Point, radius float64) contracts.Area {
	const degree, margin = math.Pi / 180, 1e-7
	angle := radius / contracts.EarthRadius
	reach := angle/degree + margin
	area := contracts.Area{Centre: centre, Radius: radius, South: max(centre.Lat-reach, -90), North: min(centre.Lat+reach, 90), West: -180, East: 180}
	// A circle around a pole has every longitude.
	if area.South > -90 && area.North < 90 {
		spread := math.Asin(min(math.Sin(angle)/math.Cos(centre.Lat*degree), 1))/degree + margin
		area.West, area.East = math.Remainder(centre.Lng-spread, 360), math.Remainder(centre.Lng+spread, 360)
	}
	return area
}
