package media

import (
	"context"
	"log/slog"
	"runtime"

	"golang.org/x/sync/semaphore"
	"golang.org/x/sync/singleflight"

	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
	"github.com/pilcrow-cms/pilcrow/packages/imaging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// memoryBudget bounds the images being decoded at once. One that needs more runs alone.
	memoryBudget = 512 << 20
	// maxWaiting is for each site.
	maxWaiting = 500
	// Past these, an upload goes without a placeholder rather than take the memory.
	maxDescribedBytes = 50 << 20
	maxDescribeCost   = 256 << 20
)

// Workshop bounds the CPU and the memory that images take.
type Workshop struct {
	logger  *slog.Logger
	benches fairshare.Pool
	memory  *semaphore.Weighted
	// shared lets concurrent requests for one size share one resize.
	shared singleflight.Group
}

// NewWorkshop leaves half the processors to everything else.
func NewWorkshop(logger *slog.Logger) *Workshop {
	return &Workshop{logger: logger, benches: fairshare.Pool{Size: max(1, runtime.GOMAXPROCS(0)/2), MaxWaiting: maxWaiting}, memory: semaphore.NewWeighted(memoryBudget)}
}

func errBusy() error {
	return contracts.Busy.Errorf("Too many images are waiting to be resized. Try again.")
}

// run waits for a party's turn at the processors. With too many waiting it refuses at once.
func (w *Workshop) run(ctx context.Context, party string, work func() error) error {
	bench, err := w.benches.Take(ctx, party)
	if err != nil {
		return errBusy()
	}
	defer bench.Release()
	return work()
}

// decode waits, during a turn, for the memory that an image takes.
func (w *Workshop) decode(ctx context.Context, info imaging.Info, work func() error) error {
	cost := min(imaging.Cost(info), memoryBudget)
	if w.memory.Acquire(ctx, cost) != nil {
		return errBusy()
	}
	defer w.memory.Release(cost)
	return work()
}

// describe adds a blurhash and a dominant colour, if it can. An upload never fails for want of them.
func (w *Workshop) describe(ctx context.Context, file *Received, info imaging.Info) {
	if !imaging.CanDecode(file.MimeType) || file.Size > maxDescribedBytes || imaging.Cost(info) > maxDescribeCost {
		return
	}
	describe := func() error {
		placeholder, err := imaging.Describe(file.spooled, file.Size)
		file.Blurhash, file.DominantColor = contracts.NullString(placeholder.Blurhash), contracts.NullString(placeholder.DominantColor)
		return err
	}
	if err := w.run(ctx, fairshare.PartyOf(ctx), func() error { return w.decode(ctx, info, describe) }); err != nil {
		w.logger.Info("an image gets no placeholder", "reason", err)
	}
}
