package content_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestWhatIsSavedComesBackExactlyFromRowsDraftsAndDelivery(t *testing.T) {
	values := map[string][]string{
		"string":       {`""`, `"[1]"`, `"{\"a\":1}"`, `"it's ?0 \\ \\u0000 <b>&amp; 東京 😀\r\n"`, `"007"`},
		"text":         {`"two\nlines"`},
		"slug":         {`"Any Thing"`},
		"url":          {`"https://example.com/a?b=1&c=100%"`, `"/path"`, `"mailto:a@example.com"`},
		"number":       {`0`, `5`, `-0.1`, `1e+300`, `5e-324`, `1.7976931348623157e+308`},
		"integer":      {`9007199254740993`, `-9223372036854775808`, `0`},
		"boolean":      {`true`, `false`},
		"datetime":     {`"2030-03-01T08:00:00.123Z"`, `"0001-01-01T00:00:00.000Z"`, `"9999-12-31T23:59:59.999Z"`},
		"date":         {`"2030-03-01"`, `"0001-01-01"`},
		"select":       {`"b"`},
		"multiSelect":  {`["b","a"]`, `[]`},
		"portableText": {`[{"_type":"divider","_key":"k1","z":1.50,"a":{"marks":["kbd"]}}]`},
		"json":         {`"123"`, `true`, `123`, `{"z":1.0,"a":[12345678901234567890,1e999,"\\u0000","<"]}`},
		"repeater":     {`[{"extra":"kept"}]`},
		"image":        {`{"provider":"external","src":"https://example.com/a.png","alt":"A"}`},
	}
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		for typeName, cases := range values {
			field := "v_" + strings.ToLower(typeName)
			admin.Field("posts", field+" "+typeName).OK()
			for _, value := range cases {
				entry := admin.Publish("posts", `{"data":{"title":"x",%q:%s}}`, field, value)
				read := admin.OK("GET "+entry).Has("item.data."+field, value)
				// Saving a reply unchanged works.
				admin.OK("PUT "+entry, read.JSON("item")).Has("item.data."+field, value)
				admin.OK("GET "+entry).Has("item.data."+field, value).Has("item.liveData."+field, value)
				admin.OK("POST " + entry + "/publish")
				admin.OK("GET "+apitest.Public(entry)).Has("item.data."+field, value)
			}
		}
	})
}

func TestEveryDoubleSurvivesItsColumn(t *testing.T) {
	withPosts(t, []string{"n number"}, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 300 {
			number := math.Float64frombits(random.Uint64() &^ (1 << 52)) // an even exponent is finite
			entry := admin.Create("posts", `{"data":{"n":%v}}`, number)
			if got, _ := strconv.ParseFloat(admin.OK("GET "+entry).JSON("item.data.n"), 64); got != number {
				t.Errorf("%v came back as %v", number, got)
			}
		}
	})
}

func TestDefaultsFillOnlyWhatIsLeftOutAtCreation(t *testing.T) {
	fields := []string{`rank integer "defaultValue":3`, `shown boolean "defaultValue":true,"required":true`}
	withPosts(t, fields, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		admin.OK("POST /api/content/posts", `{"data":{"rank":null,"shown":false}}`).Has("item.data", `{"shown":false}`)
		entry := admin.Create("posts", `{"data":{}}`)
		admin.OK("GET "+entry).Has("item.data", `{"rank":3,"shown":true}`)
		admin.OK("PUT "+entry, `{"data":{"rank":null}}`).Has("item.data", `{"shown":true}`)
		admin.OK("GET "+entry).Has("item.data", `{"shown":true}`)
		admin.Do("PUT "+entry, `{"data":{"title":1,"shown":null,"nope":1}}`).Invalid("title", "shown", "nope")
	})
}

func TestAUniqueValueHasOneHolder(t *testing.T) {
	withPosts(t, []string{`code string "unique":true`}, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		const create = "POST /api/content/posts"
		first := admin.Publish("posts", `{"slug":"a","data":{"code":"A"}}`)
		second := admin.Publish("posts", `{"slug":"b","data":{"code":"B"}}`)
		admin.Do(create, `{"data":{"code":"A"}}`).Refused(409, "CONFLICT", "code")
		admin.Do("PUT "+second, `{"data":{"code":"A"}}`).Refused(409, "CONFLICT", "code")
		admin.OK(create, `{"locale":"fr","data":{"code":"A"}}`)
		admin.OK(create, `{"data":{"code":""}}`)
		admin.OK(create, `{"data":{"code":""}}`)
		admin.Do(create, `{"data":{"code":%q}}`, strings.Repeat("é", 1001)).Invalid("code")

		// Two pending drafts may want one value. The first to be published has it.
		admin.OK("PUT "+first, `{"data":{"code":"C"}}`)
		admin.OK("PUT "+second, `{"data":{"code":"C"}}`)
		admin.OK("POST " + first + "/publish")
		admin.Do("POST "+second+"/publish").Refused(409, "CONFLICT", "code")
		admin.OK("POST "+second+"/unpublish").Has("item.data.code", `"C"`)
		admin.OK("POST " + first + "/unpublish")
		admin.OK("POST " + first + "/publish")

		admin.OK("POST "+first+"/duplicate").Has("item.data", `{}`)
		admin.OK("DELETE " + first)
		if message := admin.Do(create, `{"data":{"code":"C"}}`).Error("message"); !strings.Contains(message, "in the trash") {
			t.Errorf("the refusal says %q", message)
		}
	})
}
