package play

import (
	"fmt"
	"os"
	"strings"

	"github.com/dustin/go-humanize"

	"bdds/internal/front"
	"bdds/lang"
	"bdds/scripts"
)

// look fills the panels beside the transcript, and the menus.
func (p *Playground) look(step int64, solved []int) error {
	ctx, cancel := p.watch()
	defer cancel(nil)
	view, err := lang.Look(ctx, p.session, step)
	p.products = products(view.Quantified) // even if the panels fail, or a proof would get the wrong ending
	if err != nil {
		return err
	}
	solved = append(solved, make([]int, len(view.Lessons))...)[:len(view.Lessons)]
	var bar Node
	for i, lesson := range view.Lessons {
		solved[i] = max(solved[i], lesson.Solved)
		if lesson.Active {
			bar = lessonBar(view.Lessons, i)
		}
	}
	panels := map[string]Node{
		"picture":   orElse(view.Picture, "The top of the stack is drawn here. High edges are solid, and low edges dashed."),
		"caption":   {Text: view.Caption},
		"stack":     renderStack(view.Stack),
		"proof":     orElse(unwrap(view.Proof), "The clauses of the formula and the steps of the proof are listed here. Click a number to have it explained."),
		"stepper":   stepper(step, view.Clauses),
		"lesson":    bar,
		"lessons":   lessonMenu(view.Lessons, solved),
		"downloads": downloadMenu(p.products),
	}
	if !p.looked {
		p.looked, panels["examples"] = true, exampleMenu() // it is long, and never changes
	}
	p.host.Send(Event{Clauses: &view.Clauses, Solved: solved, Panels: panels})
	return nil
}

func placeholder(text string) Node { return Node{Tag: "p", Class: "placeholder", Text: text} }

func orElse(results []lang.Result, empty string) Node {
	if len(results) == 0 {
		return placeholder(empty)
	}
	return renderAll(results)
}

// unwrap puts each text on one line, for the browser to break at its panel's width.
func unwrap(results []lang.Result) []lang.Result {
	for i, result := range results {
		if text, ok := result.(lang.Text); ok {
			var joined lang.Line
			for _, line := range text.Lines {
				joined = append(append(joined, line...), lang.Span{Text: " "})
			}
			results[i] = lang.Text{Lines: []lang.Line{joined}}
		}
	}
	return results
}

// renderStack makes a card of each row of the stack's table: its place, its figures, and what it is.
func renderStack(stack lang.Table) Node {
	if len(stack.Rows) == 0 {
		return placeholder("Proved BDDs go here.")
	}
	cards := element("div", "")
	for _, row := range stack.Rows {
		var figures []string
		for i := 1; i < len(row)-1; i++ {
			figure, noun := row[i].String(), stack.Columns[i].Title
			if figure == "1" {
				noun = strings.TrimSuffix(noun, "s")
			}
			figures = append(figures, figure+"\u00a0"+noun)
		}
		cards.Children = append(cards.Children, element("div", "card",
			renderLine("b", row[0]), renderLine("div", row[len(row)-1]), Node{Tag: "small", Text: strings.Join(figures, ", ")}))
	}
	return cards
}

func typing(text string) Request { return Request{Do: Type, Text: text} }

func lessonTitle(lessons []lang.Lesson, index int) string {
	return fmt.Sprintf("Lesson %d: %s", index+1, lessons[index].Title)
}

// lessonButton opens the lesson's document.
func lessonButton(class, text string, lessons []lang.Lesson, index int) Node {
	return Node{Tag: "button", Class: class, Text: text, Start: &Start{Name: lessonTitle(lessons, index), Command: fmt.Sprint("tutorial ", index+1)}}
}

// stepper has the buttons over the proof. While a step is explained, they lead to its neighbours and back to the list.
func stepper(step, last int64) Node {
	if last == 0 {
		return Node{}
	}
	if step == 0 {
		return element("", "buttons", button("", "Check", typing("check")))
	}
	to := func(symbol, label string, step int64) Node {
		return Node{Tag: "button", Text: symbol, Label: label, Click: &Request{Do: Look, Step: step}}
	}
	return element("", "buttons explaining",
		to("←", "Previous step", max(step-1, 1)), to("→", "Next step", min(step+1, last)), button("", "All steps", Request{Do: Look}))
}

// dots shows how many of a lesson's tasks are solved.
func dots(solved, tasks int) Node {
	node := Node{Class: "dots", Label: fmt.Sprintf("%d of %s solved", min(solved, tasks), front.Counted(tasks, "task"))}
	for task := range tasks {
		dot := Node{}
		if task < solved {
			dot.Class = "solved"
		}
		node.Children = append(node.Children, dot)
	}
	return node
}

func lessonBar(lessons []lang.Lesson, index int) Node {
	lesson := lessons[index]
	buttons := element("", "buttons")
	if lesson.Solved < lesson.Tasks {
		buttons.Children = []Node{button("", "Hint", typing("hint"))}
	} else if index+1 < len(lessons) {
		buttons.Children = []Node{lessonButton("primary", "Next lesson", lessons, index+1)}
	}
	buttons.Children = append(buttons.Children, button("", "Leave", typing("tutorial stop")))
	title := Node{Tag: "b", Text: lessonTitle(lessons, index)}
	return element("div", "bar", title, dots(lesson.Solved, lesson.Tasks), buttons)
}

func item(title, about string, click *Request) Node {
	return Node{Tag: "button", Class: "item", Click: click, Children: []Node{{Text: title}, {Tag: "small", Text: about}}}
}

func lessonMenu(lessons []lang.Lesson, solved []int) Node {
	menu := element("div", "")
	for i, lesson := range lessons {
		entry := lessonButton("item row", fmt.Sprintf("%d. %s", i+1, lesson.Title), lessons, i)
		entry.Children = []Node{dots(solved[i], lesson.Tasks)}
		menu.Children = append(menu.Children, entry)
	}
	return menu
}

func exampleMenu() Node {
	menu := element("div", "")
	for _, name := range scripts.Names() {
		entry := item(name, scripts.Summary(name), nil)
		source, _ := scripts.Source(name) // each of the names has one
		entry.Start = &Start{Name: name, Script: source}
		menu.Children = append(menu.Children, entry)
	}
	return menu
}

// downloadMenu offers what can be made of the session, and then the files that are there.
func downloadMenu(products []product) Node {
	menu := element("div", "")
	for _, product := range products {
		menu.Children = append(menu.Children, item("The "+product.kind, product.about, &Request{Do: Export, Name: product.kind}))
	}
	entries, _ := os.ReadDir(".") // no folder, no files
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && !strings.HasPrefix(entry.Name(), ".") {
			file := item(entry.Name(), humanize.Bytes(uint64(info.Size())), &Request{Do: Download, Name: entry.Name()})
			file.Class = "item row file"
			menu.Children = append(menu.Children, file)
		}
	}
	return menu
}
