GOLANGCI_VERSION := v2.15.0
GOLANGCI := bin/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
export APIDIFF := bin/apidiff-$(APIDIFF_VERSION)/apidiff
# The commit of each release. Add one, run make api, and commit what that records.
RELEASES := db12c4d
FUZZFLAGS := -fuzztime 2m -fuzzminimizetime 10x
# These take most of the time of all tests, so they have a target of their own.
SLOW := TestQuickCases|TestEveryMethodGivesTheNativeAnswerThroughTheSeam|TestVariantsGiveTheReferenceRate|TestWhatSuitsACostlyEngine
SLOW := $(SLOW)|TestOneWayShootingGivesTheDoubleWellsRate|TestAMoleculeSurvives|TestAHundredKills|TestDamagedCheckpoints|TestCommands/molecule
SLOW := $(SLOW)|TestTheExamplesRunInAModuleOutside|TestTheCommandReportsOnAnOwnEngine|TestTutorial|TestAdviceLeadsToTheRightRate
SLOW := $(SLOW)|TestMemoryCheckSeesInertia|TestPlacementDividesAWell|TestCurvesOfFreeDiffusion|TestSidestepsFindBothChannels
SLOW := $(SLOW)|TestRunsBetweenStatesRepeat|TestAnOwnEngineResumesAndMerges

.PHONY: build playground test test-slow test-playground pictures long race arm64 lint api generate validate calibrate landscapes bench fuzz slurm dist

build: ## the command, as bin/rarepath
	CGO_ENABLED=0 go build -trimpath -o bin/rarepath ./cmd/rarepath

playground: ## the live view as static files for any web host, in bin/playground
	scripts/playground.sh

test: ## all tests but the slowest; go test ./... runs all
	go test -skip '$(SLOW)' ./...

test-slow: ## the rest: the quick validation cases, the longer statistics, and runs that are killed
	go test -run '$(SLOW)' ./cmd/... ./simulation ./moves ./report ./internal/validation

test-playground: playground ## the playground in Chromium; PLAYGROUNDFLAGS='-bench Playground' times it
	GOOS=js GOARCH=wasm go vet -trimpath ./internal/views/watch/playground ./internal/numeric/vec ./internal/methods
	RAREPATH_PLAYGROUND=$(abspath bin/playground) go test ./cmd/rarepath -count 1 -v -run TestPlayground $(PLAYGROUNDFLAGS)

# The tests of simulation run the goroutines of internal/dynamics and of every method,
# on the native engine and a program's own. Commands/pulling reads force files in parallel.
race: ## the short tests of all that runs goroutines, under the race detector
	go test -race -short -skip 'Example|Commands|Merging|Exact|Poor' \
		./cmd/... ./simulation ./internal/methods/populations/renewal ./internal/foreign ./internal/views/watch
	go test -race ./cmd/rarepath -run Commands/pulling

arm64: ## the short tests for linux/arm64, under Debian's qemu-user
	GOARCH=arm64 CGO_ENABLED=0 RAREPATH_EMULATOR=qemu-aarch64 go test -short -timeout 1h -exec qemu-aarch64 ./...

lint: $(GOLANGCI) ## formatting, go vet on every kind of build, and golangci-lint
	test -z "$$(gofmt -l . | tee -a /dev/stderr)"
	go vet ./...
	go vet -C internal/numeric/vec/gen .
	GOOS=windows GOARCH=arm64 go vet ./...
	GOOS=windows GOARCH=amd64 go vet ./internal/numeric/fuse
	$(GOLANGCI) run
	cd internal/numeric/vec/gen && $(CURDIR)/$(GOLANGCI) run

api: $(APIDIFF) $(RELEASES:%=testdata/api/%) ## the Go API against that of every release
	scripts/api.sh check $(RELEASES:%=testdata/api/%)

pictures: ## the pictures of the course and the README, from its reports and the live view
	RAREPATH_NEEDS_BROWSER=1 go test ./cmd/rarepath -count 1 -run 'TestTutorial|TestPictures' -pictures

generate: ## the kernels of internal/numeric/vec
	go generate ./...

validate: build ## every benchmark against its reference
	bin/rarepath validate

long: ## the example engine, the example move and the maze's channels against their references, and the error bars of costly engines
	RAREPATH_LONG=1 go test -p 1 -count 1 -timeout 1h -v -run TestLong ./engine ./moves ./simulation ./internal/methods/mechanism

calibrate: ## error bars against the spread over 200 seeds
	go run ./internal/tools/calibrate

landscapes: ## 50 new random landscapes against the grid
	go run ./internal/tools/landscapes $(LANDSCAPEFLAGS)

bench: build ## speed and memory; BENCHFLAGS='-only speed' (or scaling, analyses, cost, molecule) measures one part
	go run ./internal/tools/bench -release $(lastword $(RELEASES)) $(BENCHFLAGS) bin/rarepath

fuzz: ## the readers, on random input; make test runs only their seeds
	go test ./internal/numeric/formula -run '^$$' -fuzz FuzzParse $(FUZZFLAGS)
	go test ./internal/text/table -run '^$$' -fuzz FuzzRead $(FUZZFLAGS)
	go test ./internal/text/textfile -run '^$$' -fuzz FuzzDecimal $(FUZZFLAGS)
	go test ./simulation -run '^$$' -fuzz FuzzCheckpoint $(FUZZFLAGS)

slurm: build ## rarepath submit, against a Slurm of one node
	scripts/try-slurm.sh bin/rarepath

dist: ## archives for all platforms, in dist/
	scripts/dist.sh

$(GOLANGCI):
	GOBIN=$(abspath $(@D)) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

$(APIDIFF):
	GOBIN=$(abspath $(@D)) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

testdata/api/%: | $(APIDIFF)
	scripts/api.sh record $* $@
