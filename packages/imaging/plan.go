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

// Options is a rendering of an image.
type Options struct {
	Width, Height int
	Fit           Fit
	// FocalX and FocalY run from 0 to 1, across and down the upright picture.
	FocalX, FocalY float64
	Format         Format
}

// Plan returns the options that would be carried out, with the exact size. No picture is
// enlarged. Options that give the same pixels for want of a crop give the same plan.
func Plan(info Info, wanted Options) Options {
	across, down := float64(wanted.Width)/float64(info.Width), float64(wanted.Height)/float64(info.Height)
	plan := Options{Width: min(wanted.Width, info.Width), Height: min(wanted.Height, info.Height), Fit: Fill, Format: wanted.Format}
	switch wanted.Fit {
	case Contain:
		scale := min(across, down, 1)
		plan.Width, plan.Height = scaled(info.Width, scale), scaled(info.Height, scale)
	case Cover:
		shrink := 1 / max(across, down, 1)
		plan.Width, plan.Height = scaled(wanted.Width, shrink), scaled(wanted.Height, shrink)
		if whole := covering(info, plan); whole.X > plan.Width {
			plan.Fit, plan.FocalX = Cover, wanted.FocalX
		} else if whole.Y > plan.Height {
			plan.Fit, plan.FocalY = Cover, wanted.FocalY
		}
	case Fill:
	}
	return plan
}

func scaled(side int, scale float64) int { return max(1, int(math.Round(float64(side)*scale))) }

// covering is the least size of the whole picture that fills a box.
func covering(info Info, box Options) image.Point {
	scale := max(float64(box.Width)/float64(info.Width), float64(box.Height)/float64(info.Height))
	return image.Pt(max(scaled(info.Width, scale), box.Width), max(scaled(info.Height, scale), box.Height))
}

// window is the part of a covering picture that is kept: as near to centred on the focal point as its edges allow.
func window(whole image.Point, plan Options) image.Rectangle {
	start := func(side, kept int, focal float64) int { return min(max(scaled(side, focal)-(kept+1)/2, 0), side-kept) }
	corner := image.Pt(start(whole.X, plan.Width, plan.FocalX), start(whole.Y, plan.Height, plan.FocalY))
	return image.Rect(0, 0, plan.Width, plan.Height).Add(corner)
}
