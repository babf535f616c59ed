package assemble

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/notice"
)

// matchParticipants gives each run its subject's row.
func (r *reader) matchParticipants(tables, runs []*entry) {
	e := r.chooseParticipants(r.overrule(tables, r.options.Named.Participants))
	if e == nil {
		return
	}
	table := e.found.Participants
	if table.Flaw != nil {
		r.notices.add(e.name, table.Flaw)
		return
	}
	rows := map[string]int{}
	for row, id := range table.IDs {
		rows[sidefile.ParticipantKey(id)] = row
	}
	matches, worded := bySubject(runs, rows), byWord(runs, rows)
	if a, b := doubtfulPair(runs, worded, table.IDs); a != nil {
		r.notices.add(e.name, notice.ShortNumberJoinsSubjects(a.name, b.name))
		return
	}
	for run, row := range worded {
		matches[run], run.run.Subject = row, "sub-"+strings.TrimPrefix(table.IDs[row], "sub-")
	}
	if len(matches) == 0 && len(runs) > 0 {
		r.notices.add(e.name, notice.ParticipantsOfNoRun(append(table.IDs, "no rows")[0], runs[0].name))
		return
	}
	e.use, r.cohort.ParticipantColumns = "participants", append([]string{}, table.Columns...)
	listed, told := map[int]bool{}, false
	for _, run := range runs {
		row, found := matches[run]
		if !found {
			r.notices.add(run.name, notice.SubjectNotListed(e.name))
			continue
		}
		listed[row], run.run.Traits = true, map[string]string{}
		for c, column := range table.Columns {
			run.run.Traits[column] = table.Rows[row][c]
		}
		if run.bids.Entities["sub"] == "" && !told {
			r.notices.add(e.name, notice.MatchedByWord(run.name, table.IDs[row]))
			told = true
		}
	}
	if left := len(table.IDs) - len(listed); left > 0 && len(runs) > 0 {
		r.notices.add(e.name, notice.SubjectsWithoutRun(left))
	}
}

// chooseParticipants returns the only table, or the only one that is named as BIDS has it.
func (r *reader) chooseParticipants(tables []*entry) (chosen *entry) {
	named := slices.DeleteFunc(slices.Clone(tables), func(e *entry) bool { return !strings.HasPrefix(strings.ToLower(path.Base(e.path)), "participants.") })
	if len(named) == 0 {
		named = tables
	}
	if len(named) > 0 && !slices.ContainsFunc(named, func(e *entry) bool { return e.found.Checksum != named[0].found.Checksum }) {
		chosen = named[0]
	}
	for _, e := range tables {
		if chosen == nil {
			r.notices.add(e.name, notice.SeveralParticipantTables())
		} else if e != chosen {
			r.notices.add(e.name, notice.OtherParticipantTable(chosen.name))
		}
	}
	return chosen
}

// bySubject matches the runs that have a BIDS subject, but not two subjects such as sub-1 and sub-01 to one row.
func bySubject(runs []*entry, rows map[string]int) map[*entry]int {
	matches, spellings, clash := map[*entry]int{}, map[int]string{}, map[int]bool{}
	for _, e := range runs {
		if row, found := rows[sidefile.ParticipantKey(e.run.Subject)]; found {
			clash[row] = clash[row] || (spellings[row] != "" && spellings[row] != e.run.Subject)
			matches[e], spellings[row] = row, e.run.Subject
		}
	}
	maps.DeleteFunc(matches, func(_ *entry, row int) bool { return clash[row] })
	return matches
}

// byWord matches the other runs by the same stretch of words in all their names: the one that
// finds the most participants. A run's or a session's number would find only a few, and many runs for each.
func byWord(runs []*entry, rows map[string]int) (best map[*entry]int) {
	const mostWords, mostRunsEach = 4, 8
	byPlace := map[[2]int]map[*entry]int{}
	for _, e := range runs {
		name, starts := e.name, []int{0}
		for i := 0; i < len(name) && e.run.Subject == ""; i++ {
			if strings.IndexByte("/_-. ", name[i]) >= 0 { // not #, whose numbers are ours
				starts = append(starts, i+1)
			}
		}
		starts = append(starts, len(name)+1)
		for first := 0; first < len(starts) && e.run.Subject == ""; first++ {
			for end := first + 1; end < len(starts) && end <= first+mostWords && !followsCounter(name[:starts[first]]); end++ {
				if row, found := rows[sidefile.ParticipantKey(name[starts[first]:starts[end]-1])]; found {
					if byPlace[[2]int{first, end}] == nil {
						byPlace[[2]int{first, end}] = map[*entry]int{}
					}
					byPlace[[2]int{first, end}][e] = row
				}
			}
		}
	}
	most, tied := 0, false
	for _, matches := range byPlace {
		if found := len(slices.Compact(slices.Sorted(maps.Values(matches)))); found > most {
			best, most, tied = matches, found, false
		} else if found == most && !maps.Equal(best, matches) {
			tied = true
		}
	}
	if tied || len(best) > mostRunsEach*most {
		return nil
	}
	return best
}

var (
	counters    = []string{"run", "ses", "session", "echo", "visit"}
	counterWord = regexp.MustCompile(`(?i)(` + strings.Join(counters, "|") + `)[-_. ]?\d+`)
	shortNumber = regexp.MustCompile(`^0\d{0,3}$`) // as a key has it
)

// doubtfulPair finds two runs such as control_01 and patient_01, which only a short number joins, while rows are left over.
func doubtfulPair(runs []*entry, matches map[*entry]int, ids []string) (a, b *entry) {
	first := map[int]*entry{}
	for _, e := range runs {
		if row, found := matches[e]; found && first[row] == nil {
			first[row] = e
		} else if found && a == nil && shortNumber.MatchString(sidefile.ParticipantKey(ids[row])) && counterWord.ReplaceAllString(e.name, "") != counterWord.ReplaceAllString(first[row].name, "") {
			a, b = first[row], e
		}
	}
	if len(first) == len(ids) {
		return nil, nil
	}
	return a, b
}

// followsCounter reports whether what comes after this part of a name counts runs or sessions.
func followsCounter(before string) bool {
	before = strings.TrimRight(strings.ToLower(before), "_-. ")
	return slices.ContainsFunc(counters, func(counter string) bool { return strings.HasSuffix(before, counter) })
}
