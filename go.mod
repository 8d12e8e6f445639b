module desc

go 1.26
