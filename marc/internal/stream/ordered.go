package stream

import (
	"context"
	"iter"
	"sync"
)

// Ordered calls work for each job on several goroutines, and emit for each
// result, one at a time and in the order of the jobs. It stops at the first
// error from jobs, emit or ctx, and returns once no call is running.
//
// Each worker fetches its own job and emits its own result, so that the data
// stays on the core that read it.
func Ordered[Job, Result any](ctx context.Context, workers int, jobs iter.Seq2[Job, error],
	work func(Job) Result, emit func(Result) error,
) error {
	next, stop := iter.Pull2(jobs)
	defer stop()
	var (
		fetching sync.Mutex
		// turn gives the outcome of the latest job once it has been emitted.
		turn    = make(chan error, 1)
		running sync.WaitGroup
		crash   = make(chan any, workers)
	)
	turn <- nil
	step := func() bool {
		done := make(chan error, 1)
		outcome := context.Canceled // what later jobs see if this one panics
		defer func() { done <- outcome }()
		job, before, ok, err := func() (Job, chan error, bool, error) {
			fetching.Lock()
			defer fetching.Unlock()
			before := turn
			turn = done
			job, err, ok := next()
			return job, before, ok, err
		}()
		if ok && err == nil {
			err = ctx.Err()
		}
		var result Result
		if ok && err == nil {
			result = work(job)
		}
		if earlier := <-before; earlier != nil {
			err = earlier
		} else if ok && err == nil {
			err = emit(result)
		}
		outcome = err
		return ok && err == nil
	}
	for range workers {
		running.Go(func() {
			// A panic moves to the caller, which may have work to rescue.
			defer func() {
				if cause := recover(); cause != nil {
					crash <- cause
				}
			}()
			for more := true; more; {
				more = step()
			}
		})
	}
	running.Wait()
	if len(crash) > 0 {
		panic(<-crash)
	}
	return <-turn
}
