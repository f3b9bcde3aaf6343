package imaging_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"slices"
	"strings"

	libwebp "github.com/gen2brain/webp"
)

var (
	red  = color.NRGBA{200, 30, 30, 255}
	blue = color.NRGBA{30, 30, 200, 255}
)

func paint[I draw.Image](picture I, part image.Rectangle, c color.Color) I {
	draw.Draw(picture, part, image.NewUniform(c), image.Point{}, draw.Src)
	return picture
}

// quartered is 64 by 32, with a red quarter at its top left.
func quartered(ground color.Color) *image.NRGBA {
	whole := image.Rect(0, 0, 64, 32)
	return paint(paint(image.NewNRGBA(whole), whole, ground), image.Rect(0, 0, 32, 16), red)
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

func asPNG(picture image.Image) []byte {
	var file bytes.Buffer
	must(png.Encode(&file, picture))
	return file.Bytes()
}

func asJPEG(picture image.Image) []byte {
	var file bytes.Buffer
	must(jpeg.Encode(&file, picture, nil))
	return file.Bytes()
}

// asGIF has a frame of each colour, on the right half of 64 by 32.
func asGIF(colours ...color.Color) []byte {
	animation := gif.GIF{Config: image.Config{Width: 64, Height: 32}, Delay: make([]int, len(colours))}
	for _, c := range colours {
		animation.Image = append(animation.Image, image.NewPaletted(image.Rect(32, 0, 64, 32), color.Palette{c}))
	}
	var file bytes.Buffer
	must(gif.EncodeAll(&file, &animation))
	return file.Bytes()
}

func be(n int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(n))) }
func le(n int) string { return string(binary.LittleEndian.AppendUint32(nil, uint32(n))) }

func segment(marker byte, body string) string {
	return string([]byte{0xff, marker}) + be(len(body) + 2)[2:] + body
}

func pngChunk(name, body string) string {
	return be(len(body)) + name + body + be(int(crc32.ChecksumIEEE([]byte(name+body))))
}

func riffChunk(name, body string) string {
	return name + le(len(body)) + body + strings.Repeat("\x00", len(body)&1)
}

func inserted(file []byte, at int, more string) []byte {
	return slices.Concat(file[:at], []byte(more), file[at:])
}

// webpPixels is the chunks of a picture, without the file around them.
func webpPixels(picture image.Image, lossless bool) string {
	var file bytes.Buffer
	must(libwebp.Encode(&file, picture, libwebp.Options{Quality: 90, Lossless: lossless}))
	if strings.HasPrefix(file.String()[12:], "VP8X") {
		return file.String()[30:]
	}
	return file.String()[12:]
}

func webpFile(flags, width, height int, chunks string) []byte {
	return []byte(riffChunk("RIFF", "WEBP"+riffChunk("VP8X", le(flags)+le(width - 1)[:3]+le(height - 1)[:3])+chunks))
}

// animatedWebP is like asGIF.
func animatedWebP(colours ...color.Color) []byte {
	chunks := riffChunk("ANIM", "\x00\x00\x00\x00\x00\x00")
	for _, c := range colours {
		half := image.Rect(0, 0, 32, 32)
		chunks += riffChunk("ANMF", "\x10\x00\x00\x00\x00\x00\x1f\x00\x00\x1f\x00\x00\x64\x00\x00\x00"+webpPixels(paint(image.NewNRGBA(half), half, c), false))
	}
	return webpFile(0x12, 64, 32, chunks)
}

const location = "51.5007N 0.1246W"

func exif(orientation byte) string {
	return fmt.Sprintf("MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00%c\x00\x00\x00\x00\x00\x00", orientation) + location
}

// marked is a white JPEG with a red quarter at its stored top left, and an EXIF orientation.
func marked(orientation byte) []byte {
	return inserted(asJPEG(quartered(color.White)), 2, segment(0xe1, "Exif\x00\x00"+exif(orientation))+segment(0xe1, "http://ns.adobe.com/xap/1.0/\x00"+location))
}

// flatJPEG is one block whose every sample is 128, in kinds that the standard library cannot write.
func flatJPEG(progressive bool, components, scans int) []byte {
	frame, scan := "\x08\x00\x08\x00\x08"+be(components)[3:], be(components)[3:]
	for id := range components {
		frame, scan = frame+be(id + 1)[3:]+"\x11\x00", scan+be(id + 1)[3:]+"\x00"
	}
	marker, band := byte(0xc0), "\x00\x3f\x00"
	if progressive {
		marker, band = 0xc2, "\x00\x00\x00"
	}
	oneCode := "\x01" + strings.Repeat("\x00", 16)
	file := "\xff\xd8"
	if components == 4 {
		file += segment(0xee, "Adobe\x00\x64\x00\x00\x00\x00\x00")
	}
	file += segment(0xdb, "\x00"+strings.Repeat("\x01", 64)) + segment(marker, frame) + segment(0xc4, "\x00"+oneCode+"\x10"+oneCode)
	return []byte(file + strings.Repeat(segment(0xda, scan+band)+"\x00", scans) + "\xff\xd9")
}

// heif has a thumbnail as its first item, and a primary item of 4000 by 3000 with one more property.
func heif(brand, property, value string) []byte {
	box := func(name, body string) string { return be(8+len(body)) + name + body }
	properties := box("ipco", box("ispe", be(0)+be(320)+be(240))+box("ispe", be(0)+be(4000)+be(3000))+box(property, value))
	associations := box("ipma", be(0)+be(2)+"\x00\x01\x01\x01"+"\x00\x02\x02\x02\x83")
	return []byte(box("ftyp", brand+be(0)+"mif1") + box("meta", be(0)+box("pitm", be(0)+"\x00\x02")+box("iprp", properties+associations)))
}
