package heading

// A Choice is which of some columns is the weight.
type Choice struct {
	Weight int   // -1 if none is
	Tie    int   // another that is as likely, or -1
	Passed []int // those left out that could be the weight
}

// ChooseWeight picks the column whose heading ranks highest, among the candidates.
func ChooseWeight(headings []Heading, candidates []int) Choice {
	c, best := Choice{Weight: -1, Tie: -1}, 0
	for _, i := range candidates {
		switch rank := headings[i].WeightRank(); {
		case headings[i].MayBeAnID():
		case rank > best:
			c.Weight, c.Tie, best = i, -1, rank
		case rank == best && rank > 0 && c.Tie < 0:
			c.Tie = i
		}
	}
	if c.Weight >= 0 && headings[c.Weight].Role == Weight {
		return c
	}
	for _, i := range candidates {
		// A bare "time" is as often how long as when.
		if h := headings[i]; i != c.Weight && (h.WeightRank() > 0 || h.Role == Time && c.Weight < 0) {
			c.Passed = append(c.Passed, i)
		}
	}
	return c
}
