// Package shuffle permutes a slice by a seed. Scripts rely on a seed giving the
// same permutation in every release, so the generator is our own and must never change.
package shuffle

import "math/bits"

// Slice permutes items by Fisher and Yates's method, with numbers from SplitMix64.
func Slice[T any](items []T, seed int64) {
	state := uint64(seed)
	for i := len(items) - 1; i > 0; i-- {
		state += 0x9e3779b97f4a7c15
		z := (state ^ state>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		j, _ := bits.Mul64(z^z>>31, uint64(i+1))
		items[i], items[j] = items[j], items[i]
	}
}
