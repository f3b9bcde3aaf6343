package secrets

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
)

// ErrUnsealable reports a value that was altered, or sealed under another key or label.
var ErrUnsealable = errors.New("the value was not sealed with this secret key")

// Box encrypts and authenticates values, with AES-256-GCM.
type Box struct {
	aead      cipher.AEAD
	digestKey []byte
}

// NewBox derives its key from secret.
func NewBox(secret string) (*Box, error) {
	key, err := hkdf.Key(sha256.New, []byte(secret), nil, "secrets.Box", 64)
	if err != nil {
		return nil, err
	}
	block, err := aes.NewCipher(key[:32])
	if err != nil {
		return nil, err
	}
	aead, err := cipher.NewGCMWithRandomNonce(block)
	return &Box{aead, key[32:]}, err
}

// Seal returns value's JSON as opaque text. It opens only under the same label,
// so a value sealed for one use or owner is no good for another.
func (b *Box) Seal(label string, value any) (string, error) {
	plain, err := json.Marshal(value)
	if err != nil {
		return "", err
	}
	return base64.RawURLEncoding.EncodeToString(b.aead.Seal(nil, nil, plain, []byte(label))), nil
}

// Open reverses Seal.
func (b *Box) Open(label, sealed string, value any) error {
	raw, err := base64.RawURLEncoding.Strict().DecodeString(sealed)
	if err != nil {
		return ErrUnsealable
	}
	plain, err := b.aead.Open(nil, nil, raw, []byte(label))
	if err != nil {
		return ErrUnsealable
	}
	return json.Unmarshal(plain, value)
}

// Digest stands in for text that must not be kept, such as an address. Without the key it cannot be guessed back.
func (b *Box) Digest(text string) string {
	mac := hmac.New(sha256.New, b.digestKey)
	mac.Write([]byte(text))
	return hex.EncodeToString(mac.Sum(nil)[:16])
}
