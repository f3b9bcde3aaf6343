module github.com/pilcrow-cms/pilcrow/apps/bench

go 1.26.0
