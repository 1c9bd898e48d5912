// Package work is what the GPU's benchmark times, generated from work.bl.
package work

//go:generate go -C ../../.. run ./cmd/bl2go -pkg work -o bench/gpu/work/work_gen.go bench/gpu/work/work.bl
