package region

import "fmt"

// paper is Table 1 of Bian et al. (arXiv:2101.10617): peaks of activation in the Human
// Connectome Project's working-memory task, in MNI millimetres.
var paper = []struct {
	name string
	at   Point
}{
	{"Angular Gyrus", Point{48, -58, 22}},
	{"Central Opercular Cortex", Point{36, 8, 12}},
	{"Central Opercular Cortex", Point{-36, 4, 12}},
	{"Frontal Orbital Cortex", Point{40, 34, -14}},
	{"Frontal Pole", Point{-12, 46, 46}},
	{"Inferior Frontal Gyrus", Point{54, 32, -4}},
	{"Inferior Frontal Gyrus", Point{52, 38, 10}},
	{"Inferior Frontal Gyrus", Point{-52, 40, 6}},
	{"Inferior Parietal Lobule PGp R", Point{52, -70, 36}},
	{"Inferior Parietal Lobule PGp L", Point{-48, -68, 34}},
	{"Inferior Temporal Gyrus", Point{44, -24, -20}},
	{"Lateral Occipital Cortex", Point{36, -86, 16}},
	{"Left Crus I", Point{-30, -80, -34}},
	{"Left IX", Point{-8, -58, -52}},
	{"Left VIIIb", Point{-22, -48, -52}},
	{"Lingual Gyrus", Point{6, -90, -10}},
	{"Middle Frontal Gyrus", Point{30, 10, 58}},
	{"Middle Temporal Gyrus", Point{66, -30, -12}},
	{"Middle Temporal Gyrus", Point{-68, -34, -4}},
	{"Occipital Fusiform Gyrus", Point{18, -88, -8}},
	{"Occipital Pole", Point{-12, -92, -2}},
	{"Paracingulate Gyrus", Point{6, 40, -6}},
	{"Planum Polare", Point{42, -16, -2}},
	{"Planum Polare", Point{-40, -22, 0}},
	{"Postcentral Gyrus", Point{38, -26, 66}},
	{"Precuneus Cortex", Point{-10, -60, 14}},
	{"Right Crus I", Point{46, -60, -42}},
	{"Right Crus I", Point{32, -80, -34}},
	{"Right Crus I", Point{32, -58, -34}},
	{"Right Hippocampus", Point{10, -8, -14}},
	{"Right Lateral Ventricle", Point{32, -52, 2}},
	{"Right Lateral Ventricle", Point{24, -46, 16}},
	{"Subcallosal Cortex", Point{0, 10, -14}},
	{"Supramarginal Gyrus", Point{48, -44, 46}},
	{"Supramarginal Gyrus", Point{-50, -46, 10}},
}

// Paper returns the names and the centres of the paper's 35 spheres.
func Paper() (names []string, centres []Point) {
	for i, sphere := range paper {
		names, centres = append(names, fmt.Sprintf("%02d %s", i+1, sphere.name)), append(centres, sphere.at)
	}
	return names, centres
}
