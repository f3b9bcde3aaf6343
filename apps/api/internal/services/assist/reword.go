package assist

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/passages"
)

// maxBatchBytes is about a thousand words. Models drop tags in longer answers.
const maxBatchBytes = 6000

// batchBytes leaves room for an answer in a script that takes a token for each byte of the question.
func (s *Service) batchBytes() int { return min(maxBatchBytes, s.MaxTokens) }

// reword has the model do something to each passage, in as many requests as that takes. It fails unless all come back whole.
func (s *Service) reword(ctx context.Context, u use, instruction string, all []passages.Passage, listen Listener) (reworded [][]passages.Piece, _ error) {
	batches := passages.Batches(all, s.batchBytes())
	u.requests, u.inputBytes = len(batches), len(passages.Encode(all))
	err := s.run(ctx, u, func(ask asker) error {
		for _, batch := range batches {
			var preview Listener
			if listen != nil {
				preview = passages.Preview(listen)
			}
			answer, err := ask(ai.Request{System: instruction + "\n\n" + passages.Format, Prompt: passages.Encode(batch)}, preview)
			if err != nil {
				return err
			}
			pieces, err := passages.Decode(answer.Text, batch)
			if err != nil {
				return errBadAnswer(err)
			}
			reworded = append(reworded, pieces...)
		}
		return nil
	})
	return reworded, err
}
