package families

import "bdds/proofout/cnf"

// PigeonSinz says that the pigeons sit in different holes, in Sinz's encoding
// of "at most one". Its variables are numbered hole by hole (the paper's figure 13).
func PigeonSinz(holes, pigeons int) cnf.Formula { return sinz(holes, pigeons).Formula }

// PigeonSchedule returns the paper's column scan of PigeonSinz, a pigeon at a time.
func PigeonSchedule(holes, pigeons int) Schedule { return sinz(holes, pigeons).schedule }

func sinz(holes, pigeons int) *scanBuilder {
	b := new(scanBuilder)
	perHole := max(2*pigeons-1, 0)
	b.AddVars(holes * perHole)
	for pigeon := range pigeons {
		var places, takenBefore []lit
		for hole := range holes {
			places = append(places, lit(hole*perHole+2*pigeon+1))
		}
		b.clause(places...)
		b.conjoinNew()
		for _, sits := range places {
			before, after := sits-1, sits+1 // the hole is taken before this pigeon, and after
			first, last := pigeon == 0, pigeon == pigeons-1
			if !last {
				b.clause(-sits, after)
			}
			if !first {
				b.clause(-before, -sits)
				takenBefore = append(takenBefore, before)
			}
			if !first && !last {
				b.clause(-before, after)
			}
			b.conjoinNew()
		}
		b.endColumn(places, takenBefore)
	}
	return b
}

// PigeonDirect says the same as PigeonSinz, with a clause for each hole and
// pair of pigeons. Its variables are numbered hole by hole (the paper's figure 13).
func PigeonDirect(holes, pigeons int) cnf.Formula {
	var b builder
	b.AddVars(holes * pigeons)
	sits := func(hole, pigeon int) lit { return lit(hole*pigeons + pigeon + 1) }
	for pigeon := range pigeons {
		places := make([]lit, holes)
		for hole := range places {
			places[hole] = sits(hole, pigeon)
		}
		b.clause(places...)
	}
	for hole := range holes {
		tenants := make([]lit, pigeons)
		for pigeon := range tenants {
			tenants[pigeon] = sits(hole, pigeon)
		}
		b.atMostOne(tenants)
	}
	return b.Formula
}
