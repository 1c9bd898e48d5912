package driver

import "syscall"

var (
	openCLNames = []string{"OpenCL.dll"}
	cudaNames   = []string{"nvcuda.dll"}
	nvrtcNames  = []string{"nvrtc64_130_0.dll", "nvrtc64_120_0.dll"}
)

func openLibrary(name string) (uintptr, error) {
	library, err := syscall.LoadLibrary(name)
	return uintptr(library), err
}

func lookUp(library uintptr, symbol string) (uintptr, error) {
	return syscall.GetProcAddress(syscall.Handle(library), symbol)
}
