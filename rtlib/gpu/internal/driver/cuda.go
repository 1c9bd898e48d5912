package driver

import (
	_ "embed"
	"fmt"
	"runtime"
	"sync"
	"unsafe"
)

// Containers with NVIDIA's GPUs often have CUDA's driver and its compiler, NVRTC, but no OpenCL.

var cu struct {
	start, count, device, name, attribute, memory, retain, setCurrent function
	allocate, free, write, read, fill, finish                         function
	loadModule, kernel, launch                                        function
}

var nvrtc struct {
	version, create, compile, destroy, logSize, log, binarySize, binary function
}

var bindCUDA = sync.OnceValue(func() error {
	err := bind(map[string]*function{
		"cuInit": &cu.start, "cuDeviceGetCount": &cu.count, "cuDeviceGet": &cu.device, "cuDeviceGetName": &cu.name,
		"cuDeviceGetAttribute": &cu.attribute, "cuDeviceTotalMem_v2": &cu.memory,
		"cuDevicePrimaryCtxRetain": &cu.retain, "cuCtxSetCurrent": &cu.setCurrent, "cuCtxSynchronize": &cu.finish,
		"cuMemAlloc_v2": &cu.allocate, "cuMemFree_v2": &cu.free, "cuMemsetD32_v2": &cu.fill,
		"cuMemcpyHtoD_v2": &cu.write, "cuMemcpyDtoH_v2": &cu.read,
		"cuModuleLoadData": &cu.loadModule, "cuModuleGetFunction": &cu.kernel, "cuLaunchKernel": &cu.launch,
	}, cudaNames...)
	if err == nil {
		err = bindNVRTC()
	}
	if err == nil {
		err = cu.start.doCUDA(0)
	}
	return err
})

func bindNVRTC() error {
	return bind(map[string]*function{
		"nvrtcVersion": &nvrtc.version, "nvrtcCreateProgram": &nvrtc.create, "nvrtcCompileProgram": &nvrtc.compile,
		"nvrtcDestroyProgram": &nvrtc.destroy, "nvrtcGetProgramLogSize": &nvrtc.logSize, "nvrtcGetProgramLog": &nvrtc.log,
		"nvrtcGetCUBINSize": &nvrtc.binarySize, "nvrtcGetCUBIN": &nvrtc.binary,
	}, nvrtcNames...)
}

// The numbers that CUDA's driver gives these names.
const (
	cuOutOfMemory             = 2
	cuUnits, cuMajor, cuMinor = 16, 75, 76
)

// doCUDA calls a function of CUDA's driver or of NVRTC.
//
//go:uintptrescapes
func (f *function) doCUDA(args ...uintptr) error {
	switch code := int32(f.call(args...)); {
	case code == 0:
		return nil
	case code == cuOutOfMemory && f == &cu.allocate:
		return ErrFull
	default:
		return fmt.Errorf("CUDA's %s failed with error %d", f.name, code)
	}
}

func findCUDA() (found []Info, err error) {
	if err := bindCUDA(); err != nil {
		return nil, err
	}
	var count, major, minor int32
	cu.count.call(uintptr(unsafe.Pointer(&count)))
	nvrtc.version.call(uintptr(unsafe.Pointer(&major)), uintptr(unsafe.Pointer(&minor)))
	for ordinal := range uintptr(count) {
		var device int32
		var name [256]byte
		var memory uintptr
		cu.device.call(uintptr(unsafe.Pointer(&device)), ordinal)
		cu.name.call(uintptr(unsafe.Pointer(&name)), uintptr(len(name)), uintptr(device))
		cu.memory.call(uintptr(unsafe.Pointer(&memory)), uintptr(device))
		attribute := func(key uintptr) (n int32) {
			cu.attribute.call(uintptr(unsafe.Pointer(&n)), key, uintptr(device))
			return n
		}
		d := &cuda{architecture: fmt.Sprintf("sm_%d%d", attribute(cuMajor), attribute(cuMinor))}
		found = append(found, Info{
			Name: goString(name[:]), Platform: "CUDA", Version: fmt.Sprint(d.architecture, " ", major, ".", minor),
			IsGPU: true, Units: int(attribute(cuUnits)), Memory: int64(memory),
			Open: func() (Driver, error) {
				return d, cu.retain.doCUDA(uintptr(unsafe.Pointer(&d.context)), uintptr(device))
			},
		})
	}
	return found, nil
}

type cuda struct {
	context      uintptr
	architecture string
}

// do calls f in d's context, which CUDA keeps with the thread.
//
//go:uintptrescapes
func (d *cuda) do(f *function, args ...uintptr) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := cu.setCurrent.doCUDA(d.context); err != nil {
		return err
	}
	return f.doCUDA(args...)
}

func (d *cuda) Allocate(bytes int) (m Memory, err error) {
	err = d.do(&cu.allocate, uintptr(unsafe.Pointer(&m)), uintptr(bytes))
	return m, err
}

// Free has no one to tell of a failure, which the next call meets again.
func (d *cuda) Free(m Memory) {
	if d.Finish() == nil {
		d.do(&cu.free, uintptr(m))
	}
}

func (d *cuda) Write(dst Memory, src []byte) error {
	return d.do(&cu.write, uintptr(dst), uintptr(unsafe.Pointer(&src[0])), uintptr(len(src)))
}

func (d *cuda) Read(dst []byte, src Memory, offset int) error {
	return d.do(&cu.read, uintptr(unsafe.Pointer(&dst[0])), uintptr(src)+uintptr(offset), uintptr(len(dst)))
}

func (d *cuda) Clear(dst Memory, offset, bytes int) error {
	return d.do(&cu.fill, uintptr(dst)+uintptr(offset), 0, uintptr(bytes/4))
}

func (d *cuda) Finish() error { return d.do(&cu.finish) }

//go:embed cuda.h
var cudaDialect string

func (d *cuda) Dialect() string { return cudaDialect }

func (d *cuda) Compile(source string) ([]byte, error) {
	var program uintptr
	if err := nvrtc.create.doCUDA(uintptr(unsafe.Pointer(&program)), uintptr(unsafe.Pointer(cString(source))), 0, 0, 0, 0); err != nil {
		return nil, err
	}
	defer func() { nvrtc.destroy.call(uintptr(unsafe.Pointer(&program))) }()
	var pins runtime.Pinner
	defer pins.Unpin()
	options := [...]*byte{cString("--gpu-architecture=" + d.architecture), cString("--fmad=false"), cString("-w")}
	for _, option := range options {
		pins.Pin(option)
	}
	result := func(size, get *function) []byte {
		var n uintptr
		size.call(program, uintptr(unsafe.Pointer(&n)))
		bytes := make([]byte, max(n, 1))
		get.call(program, uintptr(unsafe.Pointer(&bytes[0])))
		return bytes
	}
	if err := nvrtc.compile.doCUDA(program, uintptr(len(options)), uintptr(unsafe.Pointer(&options))); err != nil {
		return nil, fmt.Errorf("%w: %s", err, goString(result(&nvrtc.logSize, &nvrtc.log)))
	}
	return result(&nvrtc.binarySize, &nvrtc.binary), nil
}

func (d *cuda) Load(binary []byte) (k Kernel, err error) {
	var module uintptr
	if err = d.do(&cu.loadModule, uintptr(unsafe.Pointer(&module)), uintptr(unsafe.Pointer(&binary[0]))); err == nil {
		err = d.do(&cu.kernel, uintptr(unsafe.Pointer(&k)), module, uintptr(unsafe.Pointer(cString("run"))))
	}
	return k, err
}

func (d *cuda) Launch(k Kernel, groups int, parameters []byte, arrays []Memory) error {
	var pins runtime.Pinner
	defer pins.Unpin()
	pins.Pin(&parameters[0])
	pins.Pin(&arrays[0])
	args := append(make([]unsafe.Pointer, 0, 1+len(arrays)), unsafe.Pointer(&parameters[0]))
	for i := range arrays {
		args = append(args, unsafe.Pointer(&arrays[i]))
	}
	return d.do(&cu.launch, uintptr(k), uintptr(groups), 1, 1, GroupSize, 1, 1, 0, 0, uintptr(unsafe.Pointer(&args[0])), 0)
}
