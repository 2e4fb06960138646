// Package schemas_test holds the JSON Schemas to what formats/relayjson reads and writes.
package schemas_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/formats/relayjson"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

type format struct {
	schema *jsonschema.Schema
	read   func([]byte) error
}

var (
	scenario = format{jsonschema.NewCompiler().MustCompile("scenario.schema.json"), func(data []byte) error {
		_, err := relayjson.ReadScenario(bytes.NewReader(data), relayjson.Defaults{SensorRange: new(1.0)})
		return err
	}}
	plan = format{jsonschema.NewCompiler().MustCompile("plan.schema.json"), func(data []byte) error {
		_, err := relayjson.ReadPlan(bytes.NewReader(data))
		return err
	}}
)

func parse(data []byte) any { return must(jsonschema.UnmarshalJSON(bytes.NewReader(data))) }

func TestWhatIsWrittenValidates(t *testing.T) {
	texts := [][]byte{must(os.ReadFile("../examples/batteries.json")), []byte(`{"sensors": [{"id": 7, "lat": 1, "lon": 2, "range": 5}]}`)}
	for _, kind := range generate.Kinds() {
		var text bytes.Buffer
		if err := relayjson.WriteScenario(&text, must(generate.Spec{Kind: kind, Size: 16}.Scenario())); err != nil {
			t.Fatal(err)
		}
		texts = append(texts, text.Bytes())
	}
	for _, text := range texts {
		if err := scenario.schema.Validate(parse(text)); err != nil {
			t.Error(err)
		}
		s := must(relayjson.ReadScenario(bytes.NewReader(text), relayjson.Defaults{}))
		var out bytes.Buffer
		if err := relayjson.WritePlan(&out, must(relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.BER}))); err != nil {
			t.Fatal(err)
		}
		if err := plan.schema.Validate(parse(out.Bytes())); err != nil {
			t.Error(err)
		}
	}
}

func TestBadSamplesDoNotValidate(t *testing.T) {
	for text, f := range map[string]format{
		`{"version": 2}`:               scenario,
		`{"sensor": []}`:               scenario,
		`{"relay": {"range": 0}}`:      scenario,
		`{"base": {"x": 1, "lat": 2}}`: scenario,
		`{"base": {"x": 1, "y": 2}, "relays": [{"id": "a", "lat": 1, "lon": 2}]}`: scenario,
		`{"sensors": []}`: plan,
		`{"scenario": {"base": {"x": 0, "y": 0}}, "status": "optimal", "added": 1, "lower_bound": 1,
		  "relays": [{"id": "r", "lat": 1, "lon": 2, "role": "first", "workload": 0}]}`: plan,
	} {
		if f.schema.Validate(parse([]byte(text))) == nil {
			t.Errorf("%s validates", text)
		}
	}
}

// Each key of the samples is removed and given other values in turn.
func TestSchemaAndReaderAgree(t *testing.T) {
	for name, f := range map[string]format{"scenario-v1": scenario, "plan-v1": plan, "scenario-options": scenario, "plan-options": plan} {
		document := parse(must(os.ReadFile("../formats/relayjson/testdata/" + name + ".json")))
		compare := func(change string) {
			if schemaErr, readErr := f.schema.Validate(document), f.read(must(json.Marshal(document))); (schemaErr == nil) != (readErr == nil) {
				t.Errorf("%s with %s:\nschema: %v\nreader: %v", name, change, schemaErr, readErr)
			}
		}
		var visit func(path string, v any)
		visit = func(path string, v any) {
			items, _ := v.([]any)
			for _, item := range items {
				visit(path+"[]", item)
			}
			object, _ := v.(map[string]any)
			for _, key := range slices.Sorted(maps.Keys(object)) {
				kept := object[key]
				delete(object, key)
				compare("no " + path + "." + key)
				for _, object[key] = range []any{nil, -1, 0, 0.5, 400, "text", true, []any{}, map[string]any{}} {
					compare(fmt.Sprintf("%s.%s = %v", path, key, object[key]))
				}
				object[key] = kept
				visit(path+"."+key, kept)
			}
		}
		visit("", document)
	}
}

// The reader lists an object's keys when it meets an unknown one.
func TestKeysAreTheReaders(t *testing.T) {
	listed := regexp.MustCompile(`the keys here are ([\w, ]+)`)
	var visit func(f format, s *jsonschema.Schema, opening string)
	visit = func(f format, s *jsonschema.Schema, opening string) {
		for s.Ref != nil {
			s = s.Ref
		}
		for _, choice := range s.AnyOf {
			if s.Types == nil {
				visit(f, choice, opening)
			}
		}
		if s.Items2020 != nil {
			visit(f, s.Items2020, opening+"[")
		}
		if s.Types == nil || !slices.Contains(s.Types.ToStrings(), "object") {
			return
		}
		match := listed.FindStringSubmatch(fmt.Sprint(f.read([]byte(opening + `{"?": 1`))))
		if match == nil || s.AdditionalProperties != false {
			t.Fatalf("after %s the reader or the schema takes any key", opening)
		}
		want := slices.Sorted(strings.SplitSeq(match[1], ", "))
		if got := slices.Sorted(maps.Keys(s.Properties)); !slices.Equal(got, want) {
			t.Errorf("after %s the schema has %v, and the reader %v", opening, got, want)
		}
		for key, member := range s.Properties {
			visit(f, member, opening+`{"`+key+`": `)
		}
	}
	visit(scenario, scenario.schema, "")
	visit(plan, plan.schema, "")
}

// Each file stands alone, so that a validator needs no way to find the other.
func TestPlanRepeatsTheScenariosDefinitions(t *testing.T) {
	definitions := func(path string) any { return parse(must(os.ReadFile(path))).(map[string]any)["$defs"] }
	if !reflect.DeepEqual(definitions("scenario.schema.json"), definitions("plan.schema.json")) {
		t.Error(`copy "$defs" from scenario.schema.json to plan.schema.json`)
	}
}
