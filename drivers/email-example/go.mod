module github.com/pilcrow-cms/pilcrow/drivers/email-example

go 1.26.0

require github.com/pilcrow-cms/pilcrow v0.0.0

replace github.com/pilcrow-cms/pilcrow => ../..
