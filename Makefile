MODULES   = . asmgen bench examples/routeservice
WASM      = ./cmd/bl2go/internal/playground/wasm
MPI       = ./rtlib/internal/job/mpi
FUZZTIME  = 10m
PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
VERSION   = $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
SHA256    = $(shell command -v sha256sum || echo shasum -a 256)

# The end-to-end tests trim paths. Doing so everywhere lets all share one compiled runtime.
export GOFLAGS += -trimpath

# The benchmarks link GraphBLAS, CHOLMOD and OpenBLAS only where their headers are installed.
NATIVE = $(shell $(CC) -E -include GraphBLAS.h -include suitesparse/cholmod.h -include cblas.h -x c /dev/null >/dev/null 2>&1 && echo native)

# $(call each,command) runs a command in every module, and fails at the end if any run did.
each = status=0; for module in $(MODULES); do echo "== $$module"; (cd $$module && $(1)) || status=1; done; exit $$status

# $(call silent,command,advice) fails if a command does, or if it prints anything.
silent = found=$$($(1)) && if [ -n "$$found" ]; then echo "$$found"; echo "$(2)"; exit 1; fi

.PHONY: build test thorough packaging cluster device emulated lint generate bench gpu-bench differential coverage fuzz dist clean playground serve vscode editors

build:
	go build -o bin/ ./cmd/bl2go

test:
	@$(call each,go test -short ./...)

# What -short leaves out: the race detector, the coverage tools and a million updates.
thorough:
	go test -count=1 ./testscripts -run 'TestScripts/(calls|server)$$'
	go test -count=1 ./rtlib -run MemoryStaysFlat
	go test -count=1 -race ./rtlib -run 'VersionsAgree|NamesGrow'

# Installs bl2go and ships packages, which compiles the runtime several times over.
packaging:
	go test -count=1 ./testscripts -run TestScripts -scripts testdata/packaging

# Runs programs under the real mpirun.
cluster:
	go test -count=1 -v ./testscripts/cluster -mpirun

# Runs the kernel tests, generated programs, the library and the command on a GPU, or on a processor through PoCL.
PROGRAMS = 4000
device:
	go test -count=1 ./rtlib/rt -device -rapid.checks 300
	go test -count=1 -timeout 0 ./cmd/bl2go/internal/interp -run OnADevice -device $(PROGRAMS)
	go test -count=1 ./frontend/library -run OnADevice -device
	go test -count=1 ./testscripts -run TestScripts -scripts testdata/device

# Builds for other systems, and runs programs and packages on arm64 under qemu-user and on wasm under node.
emulated:
	go test -count=1 ./testscripts -run TestScripts -scripts testdata/ports
	BL2GO_TARGET=linux/arm64 go test -count=1 ./examples
	BL2GO_TARGET=js/wasm go test -count=1 ./examples
	GOARCH=arm64 go test -tags emulated -vet=off -exec qemu-aarch64 ./rtlib ./rtlib/rt -run 'EveryRelease|Elementary'
	cd examples/routeservice && GOOS=linux GOARCH=arm64 go test -vet=off -exec qemu-aarch64 ./routes
	cd examples/routeservice && GOOS=js GOARCH=wasm go test -vet=off -exec "env -i PATH='$$PATH' $$(go env GOROOT)/lib/wasm/go_js_wasm_exec" ./routes

# The textbook programs stay as their user wrote them.
lint: build
	@$(call silent,gofmt -l .,these need gofmt -w)
	@$(call silent,find . \( -name testdata -o -name textbook -o -name node_modules \) -prune -o -name '*.bl' -exec bin/bl2go fmt -l {} +,these need bl2go fmt -w)
	@staticcheck=$$(go tool -n staticcheck) || exit; $(call each,go vet ./... && "$$staticcheck" ./...)
	@staticcheck=$$(go tool -n staticcheck) && cd bench && go vet -tags '$(NATIVE)' ./native && "$$staticcheck" -tags '$(NATIVE)' ./native
	@staticcheck=$$(go tool -n staticcheck) && if command -v mpicc >/dev/null; then export CC=mpicc; go vet -tags mpi $(MPI) && "$$staticcheck" -tags mpi $(MPI); fi
	@staticcheck=$$(go tool -n staticcheck) && export GOOS=js GOARCH=wasm && go vet $(WASM) && "$$staticcheck" $(WASM)

generate:
	@$(call each,go generate ./...)

# The runtime asks Linux for huge pages; the setting gives them to the peers' malloc too.
bench:
	cd bench && GLIBC_TUNABLES=glibc.malloc.hugetlb=1 go run -tags '$(NATIVE)' . $(BENCH)

# One executable, which needs only the GPU's driver; see docs/gpu.md.
gpu-bench:
	cd bench && CGO_ENABLED=0 go build -o ../bin/gpu-bench ./gpu

differential:
	go test ./cmd/bl2go/internal/interp -timeout 0 -run Agree -interpreted 250000 -compiled 5000

# Lists the statements of the kernels that neither generated programs nor the property tests reach.
# It fails if they are more than 2%.
KERNELS = $(addprefix ./rtlib/internal/,algebra entrywise order parts planner product reduce shape solver store)
coverage:
	@set -e; dir=$$(mktemp -d); trap 'rm -r $$dir' EXIT; packages=$$(echo $(KERNELS) | tr ' ' ,); \
	go test -coverpkg $$packages ./rtlib/rt $(KERNELS) -args -test.gocoverdir=$$dir >/dev/null; \
	go test -coverpkg $$packages ./cmd/bl2go/internal/interp -run Interpreted -args -interpreted 8000 -test.gocoverdir=$$dir >/dev/null; \
	go tool covdata textfmt -i $$dir -o $$dir/profile; \
	awk '/:.* 0$$/ { print $$1 } NR > 1 { all += $$2; if ($$3) reached += $$2 } END { printf "%.1f%% reached\n", 100 * reached / all; exit reached < 0.98 * all }' $$dir/profile

# Go fuzzes one target at a time.
fuzz:
	@set -e; for file in $$(grep -rl --include='*_test.go' '^func Fuzz' .); do \
		for target in $$(sed -n 's/^func \(Fuzz[A-Za-z0-9_]*\)(.*/\1/p' $$file); do \
			echo "== $$target in $$file"; \
			go test -C $$(dirname $$file) -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME); \
		done; \
	done

dist:
	rm -rf dist
	@set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=bl2go-$(VERSION)-$$os-$$arch; \
		echo "== $$name"; \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch \
			go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)' -o dist/$$name/ ./cmd/bl2go; \
		go run ./internal/notices $$platform ./cmd/bl2go > dist/$$name/NOTICES; \
		cp -R $(wildcard README.md CHANGELOG.md LICENSE) docs examples dist/$$name; \
		if [ $$os = windows ]; then (cd dist && zip -qr $$name.zip $$name); \
		else tar -C dist -czf dist/$$name.tar.gz $$name; fi; \
		rm -r dist/$$name; \
	done
	cd dist && $(SHA256) bl2go-* > SHA256SUMS

# The targets from here to clean need Node, and no other does.
%/node_modules: %/package-lock.json
	cd $* && npm ci --ignore-scripts --no-audit --no-fund
	touch $@

playground: playground/node_modules
	cd playground && npm run --silent build

serve: playground
	cd playground && npm run --silent serve

vscode: editors/vscode/node_modules
	cd editors/vscode && npm run --silent package

# Lints and tests the TypeScript, the playground in Chromium and Firefox, and types every example into the server.
editors: playground vscode
	cd editors/vscode && npm run --silent lint && npm test
	cd playground && npm run --silent lint && npm test && BROWSER=firefox npm test
	go test ./cmd/bl2go/internal/lsp -run Typing -every

clean:
	rm -rf bin dist playground/dist editors/vscode/dist
