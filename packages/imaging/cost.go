package imaging

import "cmp"

// Cost is about how many bytes Describe or Transform takes, for a rendering of up to 4 megapixels.
// It is closest for an Info from Inspect, which knows that a progressive JPEG takes several times what a plain one does.
func Cost(info Info) int64 {
	const (
		unknownDecodeBits = 64
		scalingBits       = 32
		renderedPixels    = 4_000_000
		renderingBytes    = 24
		overhead          = 4 << 20
	)
	count := int64(info.Width) * int64(info.Height)
	return count*(cmp.Or(info.decodeBits, unknownDecodeBits)+scalingBits)/8 + min(count, renderedPixels)*renderingBytes + overhead
}
