package sched

import "testing"

func TestKeysTellValuesApartAndIgnoreZeros(t *testing.T) {
	base := Key("scan").Int("window", 30)
	if later := base.Float("new", 0).Text("name", "").Ints("list", nil).Bool("switch", false).Join("parts"); later != base {
		t.Errorf("zero values make %q of %q", later, base)
	}
	seen := map[Key]bool{}
	for _, key := range []Key{
		base, base.Int("a", 1), base.Int("b", 1), base.Int("a", 1).Int("b", 2), base.Int("a", 12), base.Text("a", "1 b=2"),
		base.Texts("a", []string{"x y"}), base.Texts("a", []string{"x", "y"}), base.Join("a", "xy"), base.Join("a", "x", "y"),
	} {
		if seen[key] {
			t.Errorf("two keys are %q", key)
		}
		seen[key] = true
	}
}
