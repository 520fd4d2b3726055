// Package e2e has only tests. They run the real binary on a pseudo-terminal,
// behind a terminal emulator, and measure it against other programs.
package e2e
