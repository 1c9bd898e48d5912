package work

import "runtime"

// Cooperative says that a goroutine runs until it gives way, so that no deadline
// can pass while a call computes. Code that polls must then call Yield. As a
// constant it costs nothing elsewhere, not even in a function's price for inlining.
const Cooperative = runtime.GOARCH == "wasm"

var polls uint8 // there is only one thread

// Yield lets timers and other goroutines run, every so often.
func Yield() {
	if polls++; polls == 0 {
		runtime.Gosched()
	}
}
