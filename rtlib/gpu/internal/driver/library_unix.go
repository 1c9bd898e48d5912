//go:build !windows

package driver

import "github.com/ebitengine/purego"

var (
	openCLNames = []string{"libOpenCL.so.1", "libOpenCL.so", "/System/Library/Frameworks/OpenCL.framework/OpenCL"}
	cudaNames   = []string{"libcuda.so.1"}
	nvrtcNames  = []string{"libnvrtc.so.13", "libnvrtc.so.12", "libnvrtc.so", "/usr/local/cuda/lib64/libnvrtc.so"}
)

func openLibrary(name string) (uintptr, error) { return purego.Dlopen(name, purego.RTLD_NOW) }

func lookUp(library uintptr, symbol string) (uintptr, error) { return purego.Dlsym(library, symbol) }
