package contentrepo

import (
	"context"
	"math"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Places is the index of geo fields. It is a plain B-tree, so it needs no extension.
type Places struct{ *db.DB }

func unitVector(p contracts.Point) (x, y, z float64) {
	lat, lng := p.Lat*math.Pi/180, p.Lng*math.Pi/180
	return math.Cos(lat) * math.Cos(lng), math.Cos(lat) * math.Sin(lng), math.Sin(lat)
}

// Set records where an entry's field points, or with nil that it points nowhere.
func (r Places) Set(ctx context.Context, c contracts.Collection, f contracts.Field, entryID string, at *contracts.Point) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM _pilcrow_places WHERE site_id = ? AND field_id = ? AND entry_id = ?", c.SiteID, f.ID, entryID)
	if err != nil || at == nil {
		return err
	}
	x, y, z := unitVector(*at)
	_, err = r.Conn(ctx).ExecContext(ctx, "INSERT INTO _pilcrow_places (site_id, field_id, entry_id, lat, lng, x, y, z) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
		c.SiteID, f.ID, entryID, double(at.Lat), double(at.Lng), double(x), double(y), double(z))
	return err
}

// inArea selects the ids of the entries in an area.
func inArea(conn bun.IDB, c contracts.Collection, area contracts.Area) *bun.SelectQuery {
	q := conn.NewSelect().TableExpr("_pilcrow_places AS x").ColumnExpr("x.entry_id").
		Where("x.site_id = ? AND x.field_id = ? AND x.lat BETWEEN ? AND ?", c.SiteID, area.FieldID, double(area.South), double(area.North))
	if area.West <= area.East {
		q.Where("x.lng BETWEEN ? AND ?", double(area.West), double(area.East))
	} else {
		q.Where("x.lng >= ? OR x.lng <= ?", double(area.West), double(area.East))
	}
	if area.Radius > 0 {
		// The straight line through the Earth grows with the way over it, and keeps its precision at a few metres.
		chord := 2 * math.Sin(min(area.Radius/contracts.EarthRadius, math.Pi)/2)
		x, y, z := unitVector(area.Centre)
		q.Where("(x.x - (?0)) * (x.x - (?0)) + (x.y - (?1)) * (x.y - (?1)) + (x.z - (?2)) * (x.z - (?2)) <= ?3", double(x), double(y), double(z), double(chord*chord*(1+1e-12)))
	}
	return q
}
