// Package partition compares labellings of the same nodes, and undoes label
// switching between them. Labels count from 0.
package partition
