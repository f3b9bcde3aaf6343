package places_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const list = "/api/public/content/spots?limit=100&"

func finds(t *testing.T, s *apitest.Server, query string, want ...string) {
	t.Helper()
	got := s.Anybody().Walk(list+query, "slug")
	slices.Sort(want)
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("%s found %v, want %v", query, got, want)
	}
}

func place(admin apitest.Client, slug string, p contracts.Point) string {
	return admin.Publish("spots", `{"slug":%q,"data":{"at":{"lat":%v,"lng":%v}}}`, slug, p.Lat, p.Lng)
}

func TestBoxesAndCirclesCrossTheDateLineAndFindLiveValues(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("spots", "at geo")
		west := place(admin, "west", contracts.Point{Lat: -17, Lng: 179.99})
		place(admin, "east", contracts.Point{Lat: -17, Lng: -179.99})
		place(admin, "zero", contracts.Point{})
		admin.OK("PUT "+west, `{"data":{"at":{"lat":0,"lng":0}}}`)
		finds(t, s, "bbox=179,-18,-179,-16", "east", "west")
		finds(t, s, "bbox=-179,-18,179,0", "zero")
		finds(t, s, "near=-17,180&radius=1100", "east", "west")
		finds(t, s, "near=-17,180&radius=1000")
		finds(t, s, "near=0,0&radius=0.5", "zero")
		admin.OK("POST " + west + "/publish")
		finds(t, s, "near=0,0&radius=1", "west", "zero")

		for query, path := range map[string]string{
			"near=1,2": "radius", "radius=5": "near", "near=91,0&radius=5": "near", "near=NaN,0&radius=5": "near", "near=0,0&radius=Inf": "radius", "near=0,0&radius=-1": "radius",
			"bbox=1,2,3": "bbox", "bbox=0,5,1,4": "bbox", "bbox=0,0,1,1&geoField=none": "geoField",
		} {
			admin.Do("GET " + list + query).Invalid(path)
		}
		admin.Do("PUT "+west, `{"data":{"at":{"lat":91,"lng":"0"}}}`).Invalid("at.lat", "at.lng")

		const field = "PUT /api/schema/collections/spots/fields/at"
		admin.OK(field, `{"type":"json"}`)
		admin.OK("PUT "+west, `{"data":{"at":{"lat":50,"lng":50}}}`)
		admin.OK("POST " + west + "/publish")
		admin.OK(field, `{"type":"geo","private":true}`)
		admin.OK("GET /api/content/spots?near=50,50&radius=1").Has("items.#.slug", `["west"]`)
		admin.Do("GET " + list + "near=50,50&radius=1").Invalid("geoField")
	})
}

func haversine(a, b contracts.Point) float64 {
	const degree = math.Pi / 180
	half := func(x float64) float64 { return math.Pow(math.Sin(x*degree/2), 2) }
	return 2 * contracts.EarthRadius * math.Asin(math.Sqrt(half(a.Lat-b.Lat)+math.Cos(a.Lat*degree)*math.Cos(b.Lat*degree)*half(a.Lng-b.Lng)))
}

func TestACircleHoldsWhatTheHaversineFormulaSays(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, random := s.Admin(), rand.New(rand.NewPCG(5, 5))
		admin.Collection("spots", "at geo")
		anywhere := func() contracts.Point {
			return contracts.Point{Lat: random.Float64()*180 - 90, Lng: random.Float64()*360 - 180}
		}
		spots := map[string]contracts.Point{}
		for n := range 60 {
			spots[fmt.Sprint("s", n)] = anywhere()
			place(admin, fmt.Sprint("s", n), spots[fmt.Sprint("s", n)])
		}
		for range 60 {
			centre, radius := anywhere(), math.Pow(random.Float64(), 2)*22e6
			var want []string
			for slug, spot := range spots {
				if haversine(centre, spot) <= radius {
					want = append(want, slug)
				}
			}
			finds(t, s, fmt.Sprintf("near=%.12f,%.12f&radius=%f", centre.Lat, centre.Lng, radius), want...)
		}
	})
}
