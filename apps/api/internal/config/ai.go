package config

import (
	"errors"
	"fmt"
	"strconv"
)

// AI names the language model, and bounds its use. There is none when DriverURL is empty.
type AI struct {
	DriverURL                         string
	DailyQuota, MaxInputKB, MaxTokens int
	// ReviewsBundles has every plugin bundle reviewed before it can be installed.
	ReviewsBundles bool
}

func between(least, most int, target func(*Config) *int) func(*Config, string) error {
	return func(c *Config, value string) (err error) {
		if *target(c), err = strconv.Atoi(value); err != nil || *target(c) < least || *target(c) > most {
			return fmt.Errorf("must be a whole number from %d to %d", least, most)
		}
		return nil
	}
}

func setAIReview(c *Config, value string) error {
	err := onOff(func(c *Config) *bool { return &c.AI.ReviewsBundles })(c, value)
	if c.AI.ReviewsBundles && c.AI.DriverURL == "" {
		return errors.New("is on, and PILCROW_AI names no model to review with")
	}
	return err
}
