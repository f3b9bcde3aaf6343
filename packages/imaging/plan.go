package imaging

import (
	"image"
	"math"
)

// Fit is how a picture is brought into a box of another shape.
type Fit string

// The fits.
const (
	// Cover fills the box, and crops around the focal point.
	Cover Fit = "cover"
	// Contain keeps all of the picture, and its shape.
	Contain Fit = "contain"
	// Fill stretches.
	Fill Fit = "fill"
)

// maxWebPSide is the longest side that the format can hold.
const maxWebPSide = 16383

// Options is a rendering of an image.
type Options struct {
	// A side of 0 follows from the other and the picture's shape. With neither, the size is kept.
	Width, Height int
	// Fit matters when both sides are given. It is Cover unless set.
	Fit Fit
	// FocalX and FocalY run from 0 to 1, across and down the upright picture. Its centre is 0.5, 0.5.
	FocalX, FocalY float64
	Format         Format
}

// Plan returns the options that would be carried out, with the exact size. No picture is
// enlarged. Options that give the same pixels give the same plan, and a plan is its own plan.
func Plan(info Info, wanted Options) Options {
	limit := image.Pt(max(info.Width, 1), max(info.Height, 1))
	info.Width, info.Height = limit.X, limit.Y
	if wanted.Format == WebP {
		limit = image.Pt(min(limit.X, maxWebPSide), min(limit.Y, maxWebPSide))
	}
	if wanted.Width <= 0 {
		wanted.Width, wanted.Fit = limit.X, Contain
	}
	if wanted.Height <= 0 {
		wanted.Height, wanted.Fit = limit.Y, Contain
	}
	plan := Options{Width: min(wanted.Width, limit.X), Height: min(wanted.Height, limit.Y), Fit: Fill, Format: wanted.Format}
	switch wanted.Fit {
	case Fill:
	case Contain:
		scale := min(ratio(plan.Width, info.Width), ratio(plan.Height, info.Height))
		plan.Width, plan.Height = scaled(info.Width, scale), scaled(info.Height, scale)
	default:
		shrink := min(ratio(plan.Width, wanted.Width), ratio(plan.Height, wanted.Height))
		plan.Width, plan.Height = scaled(wanted.Width, shrink), scaled(wanted.Height, shrink)
		if whole := covering(info, plan); whole.X > plan.Width {
			plan.Fit, plan.FocalX = Cover, middleOfCrop(whole.X, plan.Width, wanted.FocalX)
		} else if whole.Y > plan.Height {
			plan.Fit, plan.FocalY = Cover, middleOfCrop(whole.Y, plan.Height, wanted.FocalY)
		}
	}
	return plan
}

func ratio(a, b int) float64 { return float64(a) / float64(b) }

func scaled(side int, scale float64) int { return max(1, int(math.Round(float64(side)*scale))) }

// covering is the least size of the whole picture that fills a box.
func covering(info Info, box Options) image.Point {
	scale := max(ratio(box.Width, info.Width), ratio(box.Height, info.Height))
	return image.Pt(max(scaled(info.Width, scale), box.Width), max(scaled(info.Height, scale), box.Height))
}

// window is the part of a covering picture that is kept.
func window(whole image.Point, plan Options) image.Rectangle {
	corner := image.Pt(startOfCrop(whole.X, plan.Width, plan.FocalX), startOfCrop(whole.Y, plan.Height, plan.FocalY))
	return image.Rect(0, 0, plan.Width, plan.Height).Add(corner)
}

// startOfCrop comes as near to centring on the focal point as the picture's edges allow.
func startOfCrop(side, kept int, focal float64) int {
	if math.IsNaN(focal) {
		focal = 0.5
	}
	return int(math.Round(min(max(focal*float64(side)-float64(kept)/2, 0), float64(side-kept))))
}

// middleOfCrop is the one focal point that stands for all those with the same crop.
func middleOfCrop(side, kept int, focal float64) float64 {
	return ratio(2*startOfCrop(side, kept, focal)+kept, 2*side)
}
