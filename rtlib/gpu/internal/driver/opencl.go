package driver

import (
	_ "embed"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"unsafe"
)

var cl struct {
	platformIDs, platformInfo, deviceIDs, deviceInfo, createContext, createQueue  function
	createBuffer, releaseBuffer, write, read, fill, finish                        function
	fromSource, fromBinary, build, buildInfo, programInfo, releaseProgram, kernel function
	setArgument, launch                                                           function
}

var bindOpenCL = sync.OnceValue(func() error {
	return bind(map[string]*function{
		"clGetPlatformIDs": &cl.platformIDs, "clGetPlatformInfo": &cl.platformInfo,
		"clGetDeviceIDs": &cl.deviceIDs, "clGetDeviceInfo": &cl.deviceInfo,
		"clCreateContext": &cl.createContext, "clCreateCommandQueue": &cl.createQueue,
		"clCreateBuffer": &cl.createBuffer, "clReleaseMemObject": &cl.releaseBuffer,
		"clEnqueueWriteBuffer": &cl.write, "clEnqueueReadBuffer": &cl.read,
		"clEnqueueFillBuffer": &cl.fill, "clFinish": &cl.finish,
		"clCreateProgramWithSource": &cl.fromSource, "clCreateProgramWithBinary": &cl.fromBinary,
		"clBuildProgram": &cl.build, "clGetProgramBuildInfo": &cl.buildInfo,
		"clGetProgramInfo": &cl.programInfo, "clReleaseProgram": &cl.releaseProgram,
		"clCreateKernel": &cl.kernel, "clSetKernelArg": &cl.setArgument, "clEnqueueNDRangeKernel": &cl.launch,
	}, openCLNames...)
})

// The numbers that the OpenCL specification gives these names.
const (
	clDeviceTypeGPU, clDeviceTypeAll = 1 << 2, 0xffffffff
	clMemReadWrite, clTrue           = 1, 1

	clPlatformName                             = 0x0902
	clDeviceType, clDeviceUnits, clDeviceGroup = 0x1000, 0x1002, 0x1004
	clDeviceMemory, clDeviceName               = 0x101f, 0x102b
	clDriverVersion, clDeviceExtensions        = 0x102d, 0x1030
	clBinarySizes, clBinaries, clBuildLog      = 0x1165, 0x1166, 0x1183
	clAllocationFailure, clInvalidBufferSize   = -4, -61
	clOutOfHostMemory                          = -6
)

// check turns the status that f has given into an error.
func (f *function) check(status uintptr) error {
	switch code := int32(status); code {
	case 0:
		return nil
	case clAllocationFailure, clInvalidBufferSize, clOutOfHostMemory:
		return ErrFull
	default:
		return fmt.Errorf("OpenCL's %s failed with error %d", f.name, code)
	}
}

// do calls a function of OpenCL that returns a status.
//
//go:uintptrescapes
func (f *function) do(args ...uintptr) error { return f.check(f.call(args...)) }

// create calls a function of OpenCL that returns an object, and takes a place for its status last.
//
//go:uintptrescapes
func (f *function) create(args ...uintptr) (uintptr, error) {
	var pins runtime.Pinner
	defer pins.Unpin()
	status := new(int32)
	pins.Pin(status)
	object := f.call(append(args, uintptr(unsafe.Pointer(status)))...)
	return object, f.check(uintptr(*status))
}

// textOf and numberOf ask one of the clGet…Info functions about an object. A failure gives "" or 0.
func textOf(get *function, object, key uintptr) string {
	text := make([]byte, 1<<14)
	get.call(object, key, uintptr(len(text)), uintptr(unsafe.Pointer(&text[0])), 0)
	return goString(text)
}

func numberOf[T uint32 | uint64 | uintptr](get *function, object, key uintptr) (n T) {
	get.call(object, key, unsafe.Sizeof(n), uintptr(unsafe.Pointer(&n)), 0)
	return n
}

func findOpenCL() (found []Info, err error) {
	if err := bindOpenCL(); err != nil {
		return nil, err
	}
	const most = 64
	var platforms, devices [most]uintptr
	var count uint32
	cl.platformIDs.call(most, uintptr(unsafe.Pointer(&platforms)), uintptr(unsafe.Pointer(&count)))
	for _, platform := range platforms[:min(count, most)] {
		count = 0
		cl.deviceIDs.call(platform, clDeviceTypeAll, most, uintptr(unsafe.Pointer(&devices)), uintptr(unsafe.Pointer(&count)))
		for _, device := range devices[:min(count, most)] {
			found = append(found, describeOpenCL(platform, device))
		}
	}
	if len(found) == 0 {
		return nil, errors.New("OpenCL knows of no device")
	}
	return found, nil
}

func describeOpenCL(platform, device uintptr) Info {
	get := &cl.deviceInfo
	info := Info{
		Name:     textOf(get, device, clDeviceName),
		Platform: "OpenCL: " + textOf(&cl.platformInfo, platform, clPlatformName),
		Version:  textOf(get, device, clDriverVersion),
		IsGPU:    numberOf[uint64](get, device, clDeviceType)&clDeviceTypeGPU != 0,
		Units:    int(numberOf[uint32](get, device, clDeviceUnits)),
		Memory:   int64(numberOf[uint64](get, device, clDeviceMemory)),
		Open:     func() (Driver, error) { return openOpenCL(device) },
	}
	switch extensions := textOf(get, device, clDeviceExtensions); {
	case !strings.Contains(extensions, "cl_khr_fp64"):
		info.Lacks = "64-bit floats"
	case !strings.Contains(extensions, "cl_khr_int64_base_atomics"):
		info.Lacks = "64-bit atomic operations"
	case numberOf[uintptr](get, device, clDeviceGroup) < GroupSize:
		info.Lacks = fmt.Sprint("groups of ", GroupSize, " threads")
	}
	return info
}

type openCL struct {
	device, context, queue uintptr
	launching              sync.Mutex // a kernel's arguments are set one by one
}

func openOpenCL(device uintptr) (Driver, error) {
	context, err := cl.createContext.create(0, 1, uintptr(unsafe.Pointer(&device)), 0, 0)
	if err != nil {
		return nil, err
	}
	queue, err := cl.createQueue.create(context, device, 0)
	return &openCL{device: device, context: context, queue: queue}, err
}

func (d *openCL) Allocate(bytes int) (Memory, error) {
	m, err := cl.createBuffer.create(d.context, clMemReadWrite, uintptr(bytes), 0)
	return Memory(m), err
}

func (d *openCL) Free(m Memory) { cl.releaseBuffer.call(uintptr(m)) }

func (d *openCL) Write(dst Memory, src []byte) error {
	return cl.write.do(d.queue, uintptr(dst), clTrue, 0, uintptr(len(src)), uintptr(unsafe.Pointer(&src[0])), 0, 0, 0)
}

func (d *openCL) Read(dst []byte, src Memory, offset int) error {
	return cl.read.do(d.queue, uintptr(src), clTrue, uintptr(offset), uintptr(len(dst)), uintptr(unsafe.Pointer(&dst[0])), 0, 0, 0)
}

func (d *openCL) Clear(dst Memory, offset, bytes int) error {
	var zero uint64
	return cl.fill.do(d.queue, uintptr(dst), uintptr(unsafe.Pointer(&zero)), 8, uintptr(offset), uintptr(bytes), 0, 0, 0)
}

func (d *openCL) Finish() error { return cl.finish.do(d.queue) }

//go:embed opencl.h
var openCLDialect string

func (d *openCL) Dialect() string { return openCLDialect }

func (d *openCL) Compile(source string) ([]byte, error) {
	var pins runtime.Pinner
	defer pins.Unpin()
	text := cString(source)
	pins.Pin(text)
	program, err := cl.fromSource.create(d.context, 1, uintptr(unsafe.Pointer(&text)), 0)
	if err != nil {
		return nil, err
	}
	defer cl.releaseProgram.call(program)
	if err := d.build(program); err != nil {
		return nil, err
	}
	binary := make([]byte, max(1, numberOf[uintptr](&cl.programInfo, program, clBinarySizes)))
	first := &binary[0]
	pins.Pin(first)
	return binary, cl.programInfo.do(program, clBinaries, unsafe.Sizeof(first), uintptr(unsafe.Pointer(&first)), 0)
}

func (d *openCL) build(program uintptr) error {
	// Some drivers print warnings to the program's standard error.
	err := cl.build.do(program, 1, uintptr(unsafe.Pointer(&d.device)), uintptr(unsafe.Pointer(cString("-w"))), 0, 0)
	if err == nil {
		return nil
	}
	log := make([]byte, 1<<16)
	cl.buildInfo.call(program, d.device, clBuildLog, uintptr(len(log)), uintptr(unsafe.Pointer(&log[0])), 0)
	return fmt.Errorf("%w: %s", err, goString(log))
}

func (d *openCL) Load(binary []byte) (Kernel, error) {
	var pins runtime.Pinner
	defer pins.Unpin()
	first, size := &binary[0], len(binary)
	pins.Pin(first)
	program, err := cl.fromBinary.create(d.context, 1, uintptr(unsafe.Pointer(&d.device)),
		uintptr(unsafe.Pointer(&size)), uintptr(unsafe.Pointer(&first)), 0)
	if err != nil {
		return 0, err
	}
	defer cl.releaseProgram.call(program) // the kernel holds on to it
	if err := d.build(program); err != nil {
		return 0, err
	}
	k, err := cl.kernel.create(program, uintptr(unsafe.Pointer(cString("run"))))
	return Kernel(k), err
}

func (d *openCL) Launch(k Kernel, groups int, parameters []byte, arrays []Memory) error {
	d.launching.Lock()
	defer d.launching.Unlock()
	err := cl.setArgument.do(uintptr(k), 0, uintptr(len(parameters)), uintptr(unsafe.Pointer(&parameters[0])))
	for i := 0; i < len(arrays) && err == nil; i++ {
		err = cl.setArgument.do(uintptr(k), uintptr(1+i), unsafe.Sizeof(arrays[i]), uintptr(unsafe.Pointer(&arrays[i])))
	}
	if err != nil {
		return err
	}
	threads, group := groups*GroupSize, GroupSize
	return cl.launch.do(d.queue, uintptr(k), 1, 0, uintptr(unsafe.Pointer(&threads)), uintptr(unsafe.Pointer(&group)), 0, 0, 0)
}
