package queueriver_test

import (
	"testing"

	queueriver "github.com/pilcrow-cms/pilcrow/drivers/queue-river"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue/queuetest"
)

func TestMain(m *testing.M) { queuetest.Main(m) }

func TestConformsUnderConcurrentUse(t *testing.T) { queuetest.Run(t, queueriver.Driver()) }
