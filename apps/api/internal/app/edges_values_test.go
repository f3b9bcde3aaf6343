package app_test

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

// noise does not compress, which would let it into an index of PostgreSQL.
func noise(length int, first, last rune) string {
	random, text := rand.New(rand.NewPCG(1, 2)), make([]rune, length)
	for i := range text {
		text[i] = first + random.Int32N(last-first+1)
	}
	return string(text)
}

// The edge values as text. Those of JSON follow.
var (
	edgeNames = []string{"", " ", "a\x00b", "\xff\xfe", "\xed\xa0\x80", `'"\%_?0 $1`, "..", "-1", "99999999999999999999", noise(1000, '𠀀', '𩿿'), noise(5000, 'a', 'z')}
	edgeTimes = []string{"0000-01-01T00:00:00Z", "0001-01-01T00:00:00+23:59", "9999-12-31T23:59:59.9999-23:59", "9999-12-31T23:59:59.999Z", "2030-02-30T00:00:00Z", "0000-01-01", "9999-12-31"}
	edgeWhole = []string{"0", "-1", "32768", "2147483648", "9223372036854775807", "-9223372036854775808", "9223372036854775808", "0.5", "1e308", "-1e308", "1e-320", "1e999"}
	edgeLists = []string{",", "NaN,NaN", "90,180", "1e308,-1e308", "180,-90,-180,90", "*", `" OR (`, "{}", strings.Repeat("a,", 900) + "a"}

	// No header can hold a control character.
	edgeHeaders = []string{"", "\xff\xfe", `'"\%_?0 $1`, "-1", "99999999999999999999", "bytes=9-1", "bytes=-0", "bytes=0-9223372036854775807", "W/", "Bearer \xff", "pilcrow_session=\xff", "multipart/form-data", "[::", noise(5000, 'a', 'z')}
	// commonHeaders are read by middleware, or by the standard library, and so are not in the document.
	commonHeaders = []string{
		"Accept", "Accept-Encoding", "Accept-Language", "Authorization", "Content-Encoding", "Content-Type", "Cookie", "Host", "If-Match", "If-Modified-Since",
		"If-None-Match", "If-Range", "Origin", "Range", "Referer", "User-Agent", "X-Forwarded-For", "X-Pilcrow-Site", "X-Request-Id",
	}

	wrongTypes  = []string{"null", "true", "1", `"x"`, "[]", "{}"}
	edgeStrings = slices.Concat(quoted("", " ", "a\x00b", `'"\%_?0 $1`, "/\u2028\r\n%zz", "(", noise(200, '𠀀', '𩿿'), noise(1000, '𠀀', '𩿿'), noise(20_000, 'a', 'z')), []string{`"\ud800"`})
	edgeArrays  = []string{"[null]", "[[]]", "[{}]", `[""]`, `["x","x"]`, "[" + strings.Repeat(`"x",`, 5000) + `"x"]`}
	edgeObjects = []string{`{"":null}`, `{"a\u0000b":"x"}`, `{"x":"a\u0000b"}`, `{"\ud800":1e999}`, `{"x":[null]}`, fmt.Sprintf(`{%q:["x"]}`, noise(5000, 'a', 'z'))}
	edgeBodies  = []string{"", "null", "[]", "1", `"x"`, "{}", "{", "\xff", `{"a":1}{}`, "\ufeff{}", strings.Repeat("[", 20_000), "%zz=;", "--"}
)

func quoted(texts ...string) (values []string) {
	for _, text := range texts {
		values = append(values, string(marshal(text)))
	}
	return values
}

// forgedCursors are cursors of a reply's list that pass its checksum, and point at nonsense.
func forgedCursors(page apitest.Reply) (mutations []mutation) {
	real, _ := base64.RawURLEncoding.DecodeString(page.Text("nextCursor"))
	if len(real) <= crc32.Size {
		return nil
	}
	position, sum := real[:len(real)-crc32.Size], real[len(real)-crc32.Size:]
	seed := seedOf(binary.BigEndian.Uint32(sum), position)
	for _, key := range []string{"v", "i"} {
		for _, value := range slices.Concat(wrongTypes, edgeStrings, edgeWhole, quoted(edgeTimes...), quoted(edgeWhole...)) {
			forged := put(position, []step{{key: key}}, []byte(value))
			cursor := base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint32(forged, crc32.Update(seed, crc32.IEEETable, forged)))
			mutations = append(mutations, mutation{fmt.Sprintf("cursor %s = %.40q", key, value), func(d *draft) { d.query.Set("cursor", cursor) }})
		}
	}
	return mutations
}

// seedOf runs a CRC backwards, to what it was before it took data in.
func seedOf(sum uint32, data []byte) uint32 {
	sum = ^sum
	for _, octet := range slices.Backward(data) {
		row := slices.IndexFunc(crc32.IEEETable[:], func(entry uint32) bool { return entry>>24 == sum>>24 })
		sum = (sum^crc32.IEEETable[row])<<8 | uint32(byte(row)^octet)
	}
	return ^sum
}
