package pluginhost

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/mail"
	"net/url"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const maxSettingBytes = 64 << 10

// setting finds the declaration of a key of the KV.
func (s *Session) setting(key string) (plugin.Setting, bool) {
	if name, is := strings.CutPrefix(key, settingPrefix); is {
		for _, setting := range s.Manifest.Settings {
			if setting.Key == name {
				return setting, true
			}
		}
	}
	return plugin.Setting{}, false
}

// CheckSetting says what is wrong with a value, in words that follow the setting's name. It never repeats the value.
func CheckSetting(setting plugin.Setting, encoded json.RawMessage) error {
	var value any
	if len(encoded) > maxSettingBytes || json.Unmarshal(encoded, &value) != nil {
		return fmt.Errorf("must be at most %d KB", maxSettingBytes>>10)
	}
	number, isNumber := value.(float64)
	_, isBoolean := value.(bool)
	text, isText := value.(string)
	switch kind := setting.Type; {
	case value == nil, kind == plugin.BooleanSetting && isBoolean:
		return nil
	case kind == plugin.BooleanSetting:
		return errors.New("must be true or false")
	case kind == plugin.NumberSetting:
		return checkNumber(setting, number, isNumber)
	case !isText:
		return errors.New("must be text")
	case setting.Check != nil && text != "":
		return cmp.Or(checkText(setting, text), setting.Check(text))
	default:
		return checkText(setting, text)
	}
}

func checkNumber(setting plugin.Setting, number float64, isNumber bool) error {
	switch {
	case !isNumber:
		return errors.New("must be a number")
	case setting.Min != nil && number < *setting.Min:
		return fmt.Errorf("must be at least %v", *setting.Min)
	case setting.Max != nil && number > *setting.Max:
		return fmt.Errorf("must be at most %v", *setting.Max)
	default:
		return nil
	}
}

func checkText(setting plugin.Setting, text string) error {
	switch {
	case text == "":
	case setting.Type == plugin.SelectSetting:
		if !slices.ContainsFunc(setting.Options, func(option plugin.Option) bool { return option.Value == text }) {
			return errors.New("must be one of its options")
		}
	case setting.Type == plugin.URLSetting:
		if address, err := url.Parse(text); err != nil || address.Host == "" || address.Scheme != "https" && address.Scheme != "http" {
			return errors.New("must be an address that starts with https:// or http://")
		}
	case setting.Type == plugin.EmailSetting:
		if address, err := mail.ParseAddress(text); err != nil || address.Address != text {
			return errors.New("must be an email address")
		}
	}
	return nil
}

type settings struct{ scope }

func (s settings) All() (plugin.Data, error) {
	all := plugin.Data{}
	for _, setting := range s.Manifest.Settings {
		if setting.Default != nil {
			all[setting.Key], _ = plugin.Encode(setting.Default) // Check has encoded it
		}
	}
	given, err := kv(s).List(settingPrefix)
	for _, record := range given {
		all[strings.TrimPrefix(record.ID, settingPrefix)] = record.Data
	}
	return all, err
}

func (s settings) Set(key string, value any) error {
	setting, declared := s.setting(settingPrefix + key)
	if !declared {
		return fmt.Errorf("the setting %.80q is %w", key, plugin.ErrUndeclared)
	}
	encoded, err := encode(value)
	if err := cmp.Or(err, CheckSetting(setting, encoded)); err != nil {
		return invalid("the setting %s %v", key, err)
	}
	if string(encoded) != "null" {
		return kv(s).Set(settingPrefix+key, encoded)
	}
	_, err = kv(s).Delete(settingPrefix + key)
	return err
}
