package pluginaccess

import (
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

type aiAccess struct{ *call }

func (a aiAccess) Available() (bool, error) {
	status, err := a.Assist.Status(a.ctx, a.who)
	return status.Enabled && status.RequestsToday < status.DailyQuota, a.outward(err)
}

func (a aiAccess) Generate(question plugin.Question) (plugin.Answer, error) {
	request := ai.Request{System: question.System, Prompt: question.Prompt, MaxTokens: question.MaxTokens}
	if question.MediaID != "" {
		if err := checkText(question.MediaID); err != nil {
			return plugin.Answer{}, err
		}
		image, err := a.Assist.Picture(a.ctx, a.who, question.MediaID)
		if err != nil {
			return plugin.Answer{}, a.outward(err)
		}
		request.Images = []ai.Image{image}
	}
	answer, err := a.Assist.Generate(a.ctx, a.who, request)
	return plugin.Answer{Text: answer.Text, InputTokens: answer.Usage.InputTokens, OutputTokens: answer.Usage.OutputTokens}, a.outward(err)
}
