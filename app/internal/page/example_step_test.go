//go:build example

package page

import "testing"

func TestTheExampleStepNeedsNoOtherEdit(t *testing.T) {
	h := newHost(t)
	h.after(Ready, `<label for="brief_under">Brief under</label>`, Added{noise("short.txt", 60, 5)})
	h.after(Ready, "No run is that brief", Edited{"brief_under", "0"})
	h.after(Done, "<h2>Brief runs</h2>", Edited{"brief_under", "61"}, press.run)
	h.after(Done, "<td>short.txt</td><td>60</td>")
	before := h.count()
	h.after(Done, "", Edited{"brief_under", "70"}, Settled{"brief_under"}, Edited{"numbered", "yes"}, Pressed{"download", "tables/brief_runs.tsv"})
	if got := h.file("brief_runs.tsv"); got != "run\tframes\nrun 1\t60\n" || h.count() != before {
		t.Errorf("after %d more tasks the table is %q", h.count()-before, got)
	}
}
