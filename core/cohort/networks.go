package cohort

import (
	"regexp"
	"slices"
	"strings"
)

// schaeferName matches a parcel of Schaefer et al. (2018), with or without its prefix, and captures its network.
var schaeferName = regexp.MustCompile(`(?:^|Networks_)[LR]H_((?:Vis|SomMot|DorsAttn|SalVentAttn|Limbic|Cont|Default|TempPar)[A-Za-z]*)_`)

// Networks returns the name of each node's network, as the column "network" of a table of nodes
// gives it, or else as the names of Schaefer's parcels do. A node without one has "". It returns
// nil if fewer than half the nodes have one.
func (c *Cohort) Networks() []string {
	networks, named := make([]string, len(c.read.Nodes)), 0
	for i, node := range c.read.Nodes {
		if c.read.Networks != nil {
			networks[i] = strings.TrimSpace(c.read.Networks[i])
		} else if match := schaeferName.FindStringSubmatch(node); match != nil {
			networks[i] = match[1]
		}
		if slices.Contains([]string{"", "-", "n/a", "na", "nan", "none"}, strings.ToLower(networks[i])) {
			networks[i] = ""
		} else {
			named++
		}
	}
	if named == 0 || 2*named < len(networks) {
		return nil
	}
	return networks
}
