package imaging_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/imaging"
)

func TestAPlanHasTheRealSize(t *testing.T) {
	for wanted, want := range map[imaging.Options]string{
		{}:                                     "1800x1200 fill 0 0",
		{Width: 600, FocalX: 0.3}:              "600x400 fill 0 0",
		{Height: 300, Fit: imaging.Fill}:       "450x300 fill 0 0",
		{Width: math.MaxInt, Height: -1}:       "1800x1200 fill 0 0",
		{Width: 600, Height: 400, FocalX: 0.3}: "600x400 fill 0 0",

		{Width: 300, Height: 300, Fit: imaging.Contain}: "300x200 fill 0 0",
		{Width: 300, Height: 9000, Fit: imaging.Fill}:   "300x1200 fill 0 0",

		{Width: 4000, Height: 4000, FocalX: 0.5, FocalY: 0.9}: "1200x1200 cover 0.5 0",
		{Width: 600, Height: 200, FocalY: 0.1}:                "600x200 cover 0 0.25",
		{Width: 600, Height: 200, FocalY: -7}:                 "600x200 cover 0 0.25",
		{Width: 600, Height: 200, FocalY: math.NaN()}:         "600x200 cover 0 0.5",
	} {
		plan := imaging.Plan(imaging.Info{Width: 1800, Height: 1200}, wanted)
		if got := fmt.Sprintf("%dx%d %s %v %v", plan.Width, plan.Height, plan.Fit, plan.FocalX, plan.FocalY); got != want {
			t.Errorf("%+v: got %s, want %s", wanted, got, want)
		}
	}
	if plan := imaging.Plan(imaging.Info{Width: 1000, Height: 32766}, imaging.Options{Width: 800, Format: imaging.WebP}); plan.Width != 500 || plan.Height != 16383 {
		t.Errorf("a WebP cannot hold %+v", plan)
	}
}

func TestAPlanFitsItsBoxAndItsPictureAndIsItsOwnPlan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	side := func() int { return 1 + random.IntN(1+random.IntN(3000)) }
	for i := range 20_000 {
		info := imaging.Info{Width: side(), Height: side()}
		wanted := imaging.Options{Width: side(), Height: side(), Fit: []imaging.Fit{imaging.Cover, imaging.Contain, imaging.Fill}[i%3], FocalX: random.Float64(), FocalY: random.Float64()}
		plan := imaging.Plan(info, wanted)
		if min(plan.Width, plan.Height) < 1 || plan.Width > min(info.Width, wanted.Width) || plan.Height > min(info.Height, wanted.Height) || imaging.Plan(info, plan) != plan {
			t.Fatalf("%+v of %+v gave %+v", wanted, info, plan)
		}
	}
}
