// Package quiet keeps Bubble Tea from asking the terminal for its background
// colour when it is imported, which stalls for five seconds if no answer comes.
//
// Go initialises ready packages in the order of their import paths, and "fusha"
// sorts before "github.com". So this package must not import Bubble Tea.
package quiet

import "github.com/charmbracelet/lipgloss"

func init() { lipgloss.SetHasDarkBackground(true) }
