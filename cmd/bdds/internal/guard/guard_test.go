package guard

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestWorkThatDoesNotAnswerIsAbandoned(t *testing.T) {
	ctx, release := Within(t.Context(), Limits{Time: time.Millisecond})
	defer release()
	abandoned, err := Run(ctx, func() error {
		<-t.Context().Done()
		return nil
	})
	if _, stop := errors.AsType[*Stop](err); !abandoned || !stop {
		t.Errorf("got %v, %v", abandoned, err)
	}
}

func TestWatchdogSeesMemory(t *testing.T) {
	ctx, release := Within(t.Context(), Limits{Time: time.Minute, Memory: memoryInUse() + 16<<20})
	defer release()
	held := make([]byte, 64<<20)
	<-ctx.Done()
	runtime.KeepAlive(held)
	if cause := context.Cause(ctx); !strings.Contains(cause.Error(), "memory limit") {
		t.Errorf("got %v", cause)
	}
}

func TestPanicBecomesAnErrorWithItsPlace(t *testing.T) {
	t.Setenv("BDDS_TRACE", "")
	var none []int
	_, err := Run(t.Context(), func() error { return errors.New(strings.Repeat("x", none[len(t.Name())])) })
	if err == nil || !strings.HasPrefix(err.Error(), "internal error at guard_test.go line") || strings.Contains(err.Error(), "goroutine") {
		t.Errorf("got %v", err)
	}
}
