package comments

import (
	"cmp"
	"context"
	"maps"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// NewReaction is a reader's reaction to a comment. Sending it again takes it back.
type NewReaction struct {
	CommentID string `json:"commentId"`
	Reaction  string `json:"reaction,omitempty" doc:"like (the default), love, laugh, wow, sad or insightful."`
	Honeypot  string `json:"website_url,omitempty"`
}

// ReactionState is how a comment stands after a reaction.
type ReactionState struct {
	CommentID string         `json:"commentId"`
	Reaction  string         `json:"reaction"`
	Reacted   bool           `json:"reacted"`
	Counts    map[string]int `json:"counts"`
}

// Reactions is those to an entry's comments, by comment id.
type Reactions struct {
	Reactions map[string]map[string]int `json:"reactions"`
	Viewer    map[string][]string       `json:"viewer" doc:"The caller's own."`
}

// Reactions counts the reactions to an entry's approved comments.
func (s *Service) Reactions(ctx context.Context, r Reader, ref contracts.EntryRef) (Reactions, error) {
	_, e, err := s.subject(ctx, r, ref)
	if err != nil {
		return Reactions{}, err
	}
	return s.count(ctx, r, e)
}

func (s *Service) count(ctx context.Context, r Reader, e contracts.Entry) (Reactions, error) {
	all := Reactions{map[string]map[string]int{}, map[string][]string{}}
	counts, err := s.Store.Reactions(ctx, r.SiteID, e.ID, s.fingerprint(r))
	for _, count := range counts {
		if all.Reactions[count.CommentID] == nil {
			all.Reactions[count.CommentID] = map[string]int{}
		}
		if all.Reactions[count.CommentID][count.Reaction] = count.Count; count.Own {
			all.Viewer[count.CommentID] = append(all.Viewer[count.CommentID], count.Reaction)
		}
	}
	return all, err
}

// React adds a reader's reaction, or takes it back.
func (s *Service) React(ctx context.Context, r Reader, ref contracts.EntryRef, input NewReaction) (state ReactionState, err error) {
	state = ReactionState{CommentID: input.CommentID, Reaction: cmp.Or(input.Reaction, "like"), Counts: map[string]int{}}
	var issues contracts.Issues
	issues.OneOf("reaction", state.Reaction, "like", "love", "laugh", "wow", "sad", "insightful")
	err = s.onSubject(ctx, r, ref, nil, func(ctx context.Context, c contracts.Collection, e contracts.Entry) error {
		if err := issues.Err(); err != nil || input.Honeypot != "" {
			return err
		}
		comment, err := s.approved(ctx, r.SiteID, e, "commentId", input.CommentID)
		if err == nil {
			state.Reacted, err = s.Store.Toggle(ctx, r.SiteID, comment.ID, state.Reaction, s.fingerprint(r))
		}
		if err != nil {
			return err
		}
		all, err := s.count(ctx, r, e)
		maps.Copy(state.Counts, all.Reactions[comment.ID])
		return cmp.Or(err, s.Emit(ctx, changed(r.Actor, contracts.CommentReacted, c, comment)))
	})
	return state, err
}
