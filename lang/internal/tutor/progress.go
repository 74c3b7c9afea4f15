package tutor

// Progress says how far the student is in a lesson.
type Progress struct {
	Title         string
	Tasks, Solved int
	Active        bool // it was the last to be begun, and has not been left; it may be complete
}

// Progress lists the lessons. It remembers only the active one.
func (t *Tutor) Progress() ([]Progress, error) {
	lessons, err := Lessons()
	all := make([]Progress, len(lessons))
	for i, l := range lessons {
		all[i] = Progress{Title: l.Title, Tasks: len(l.Stages) - 1}
		if c := t.begun; c != nil && c.number == i+1 {
			all[i].Solved, all[i].Active = c.stage, true
		}
	}
	return all, err
}
