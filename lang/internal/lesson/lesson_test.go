package lesson

import (
	"reflect"
	"testing"
)

func TestParse(t *testing.T) {
	got, err := Parse("# Title\n\n# One\n# paragraph.\nvar a\nvar b\n# Task: Do\n# it.\n# Hint: Like\n# so.\nf = a\n# Wrong: Not\n# b.\n#   when f == b\n#   as after f = b\nassert f == a\n\n# Bye.\n")
	want := Lesson{Title: "Title", Stages: []Stage{
		{
			Passages: []Passage{{Prose: "One paragraph."}, {Code: []string{"var a", "var b"}}},
			Task:     "Do it.", Hint: "Like so.", Answer: []string{"f = a"}, Goal: "f == a",
			Replies: []Reply{{Text: "Not b.", When: "f == b", Example: "f = b"}},
		},
		{Passages: []Passage{{Prose: "Bye."}}},
	}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v\nwant %+v", got, err, want)
	}
}

func TestIncompleteTasks(t *testing.T) {
	for _, task := range []string{"# Task: t\nf = a\nassert true", "# Task: t\n# Hint: h\nassert true", "# Task: t\n# Hint: h\nf = a",
		"# Task: t\n# Hint: h\nf = a\n# Good: g\nassert true"} {
		if _, err := Parse("# Title\n" + task); err == nil {
			t.Errorf("%q was accepted", task)
		}
	}
}
