package ratelimit

import (
	"context"
	"fmt"
	"time"

	"github.com/gomodule/redigo/redis"
)

// redisTimeout is short, since a request waits for it.
const redisTimeout = 500 * time.Millisecond

// takeScript is a token bucket that is stored as the time at which it will be full. It uses Redis's clock, so
// nodes' clocks need not agree. It takes as many of the wanted tokens as there are, and returns that number and
// the microseconds until the bucket is full.
const takeScript = `
local interval, count, wanted = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
local time = redis.call('TIME')
local now = time[1] * 1000000 + time[2]
local owed = math.max(tonumber(redis.call('GET', KEYS[1]) or now) - now, 0)
local taken = math.max(math.min(wanted, math.floor(count - owed / interval)), 0)
if taken > 0 then
  owed = owed + taken * interval
  redis.call('SET', KEYS[1], string.format('%.0f', now + owed), 'PX', math.ceil(owed / 1000))
end
return {taken, owed}`

// Redis keeps buckets for several processes.
type Redis struct {
	pool *redis.Pool
	take *redis.Script
}

// NewRedis takes a redis:// or rediss:// URL. It connects when it is first used.
func NewRedis(url string) *Redis {
	const connections = 32
	return &Redis{take: redis.NewScript(1, takeScript), pool: &redis.Pool{
		MaxIdle: connections, MaxActive: connections, Wait: true, IdleTimeout: time.Minute,
		DialContext: func(ctx context.Context) (redis.Conn, error) {
			return redis.DialURLContext(ctx, url, redis.DialReadTimeout(redisTimeout), redis.DialWriteTimeout(redisTimeout))
		},
	}}
}

// Take takes up to wanted tokens, and says how long the bucket then needs to fill.
func (r *Redis) Take(rate Rate, key string, wanted int) (taken int, owed time.Duration, _ error) {
	answer, err := redis.Int64s(r.do(func(conn redis.Conn) (any, error) {
		return r.take.Do(conn, key, max(rate.interval().Microseconds(), 1), rate.Count, wanted)
	}))
	if err != nil || len(answer) != 2 {
		return 0, 0, fmt.Errorf("count in Redis: %w", err)
	}
	return int(answer[0]), time.Duration(answer[1]) * time.Microsecond, nil
}

// Forget fills a bucket.
func (r *Redis) Forget(key string) error {
	_, err := r.do(func(conn redis.Conn) (any, error) { return conn.Do("DEL", key) })
	return err
}

// Check counts a request against a bucket of its own, which a server that only answers PING may refuse.
func (r *Redis) Check() error {
	_, _, err := r.Take(Rate{Count: 1, Period: time.Second}, keyPrefix+"check", 1)
	return err
}

func (r *Redis) do(command func(redis.Conn) (any, error)) (any, error) {
	ctx, cancel := context.WithTimeout(context.Background(), redisTimeout)
	defer cancel()
	conn, err := r.pool.GetContext(ctx)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	return command(conn)
}

// Close releases the connections.
func (r *Redis) Close() error { return r.pool.Close() }
