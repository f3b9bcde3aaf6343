package fieldtypes

import (
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// geoType is a point, {lat, lng}. Other keys, such as an address, are kept.
func geoType() Type {
	return Type{Name: "geo", Storage: contracts.StoreJSON, Kind: "geo", TypeScript: always("{ lat: number; lng: number }"), parse: parseGeo}
}

func parseGeo(v value) json.RawMessage {
	point, ok := decode[object](v, "an object with lat and lng")
	if !ok {
		return nil
	}
	for _, axis := range []struct {
		key   string
		bound float64
	}{{"lat", 90}, {"lng", 180}} {
		part := v.child(axis.key, point[axis.key])
		part.rules = contracts.Validation{Min: new(-axis.bound), Max: &axis.bound}
		if degrees, ok := decode[float64](part, "a number"); ok {
			part.checkRange(degrees)
		}
	}
	return v.asGiven()
}
