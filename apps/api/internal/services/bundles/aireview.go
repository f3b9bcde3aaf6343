package bundles

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Judge is the language model.
type Judge interface {
	// Model is "" while there is none.
	Model() string
	Judge(ctx context.Context, who contracts.Actor, pluginID string, request ai.Request) (ai.Answer, error)
}

// aiReviewOf is nil for a bundle of which none was asked.
func aiReviewOf(bundle contracts.Bundle) *pluginbundle.AIReview {
	if bundle.AIReview == "" {
		return nil
	}
	var review pluginbundle.AIReview
	if json.Unmarshal([]byte(bundle.AIReview), &review) != nil {
		review = pluginbundle.Unfinished("Its record cannot be read.")
	}
	return &review
}

func hasVerdict(bundle contracts.Bundle) bool {
	review := aiReviewOf(bundle)
	return review != nil && review.Verdict != pluginbundle.AIIncomplete
}

// checkJudged fails closed: a review that was asked for, or that the server requires, must have come to a verdict.
func (s *Service) checkJudged(bundle contracts.Bundle) error {
	if hasVerdict(bundle) || bundle.AIReview == "" && !s.RequiresAIReview {
		return nil
	}
	return contracts.InvalidPlugin.Errorf("%s %s cannot be installed until its AI review is complete.", bundle.PluginID, bundle.Version)
}

// AIReview has the model read a bundle that the scan has let through, and that is not installed yet.
// A verdict is final, so that nobody can ask until they like the answer. An incomplete review can be repeated.
func (s *Service) AIReview(ctx context.Context, who contracts.Actor, id string) (BundleItem, error) {
	var bundle contracts.Bundle
	var code string
	// It counts as incomplete from the start, so that neither a crash nor a hasty install gets past it.
	item, err := s.change(ctx, who, id, func(ctx context.Context, b *contracts.Bundle) (err error) {
		switch bundle = *b; {
		case hasVerdict(bundle):
			return nil
		case s.Judge.Model() == "":
			return contracts.NotConfigured.Errorf("This server has no AI provider. Its operator can set PILCROW_AI.")
		case b.Status != contracts.BundleReviewed:
			return contracts.Conflict.Errorf("%s %s was %s. An AI review comes between the scan and installing.", b.PluginID, b.Version, b.Status)
		}
		code, err = s.Store.Code(ctx, id)
		return cmp.Or(err, setAIReview(b, pluginbundle.Unfinished("It has not finished.")), s.Store.Save(ctx, *b))
	})
	if err != nil || hasVerdict(bundle) {
		return item, err
	}
	review, err := s.judge(ctx, who, bundle, code)
	if err != nil {
		return BundleItem{}, err
	}
	return s.change(context.WithoutCancel(ctx), who, id, func(ctx context.Context, b *contracts.Bundle) error {
		// Another request may have been quicker. Only a rejection overrules its verdict.
		if b.Status != contracts.BundleReviewed || hasVerdict(*b) && review.Verdict != pluginbundle.AIRejected {
			return nil
		}
		err := setAIReview(b, review)
		if review.Verdict == pluginbundle.AIRejected {
			b.Status, err = contracts.BundleRejected, cmp.Or(err, s.Store.DropCode(ctx, id))
		}
		return cmp.Or(err, s.save(ctx, who, contracts.PluginReviewed, b))
	})
}

func (s *Service) judge(ctx context.Context, who contracts.Actor, bundle contracts.Bundle, code string) (pluginbundle.AIReview, error) {
	scan, err := ReviewOf(bundle)
	if err := cmp.Or(err, json.Unmarshal([]byte(code), &scan.Code)); err != nil {
		return pluginbundle.AIReview{}, err
	}
	answer, err := s.Judge.Judge(ctx, who, bundle.PluginID, scan.Question())
	review := pluginbundle.ReadVerdict(answer.Text)
	if refusal, refused := contracts.AsRefusal(err); refused {
		review, err = pluginbundle.Unfinished(refusal.Message), nil
	}
	review.Model = s.Judge.Model()
	return review, err
}

func setAIReview(bundle *contracts.Bundle, review pluginbundle.AIReview) error {
	encoded, err := contracts.EncodeJSON(review)
	bundle.AIReview = contracts.NullString(encoded)
	return err
}
