package main

import (
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/results"
)

// A progressBar shows the phase, the running estimate and the forecast on standard error, if that is a terminal.
type progressBar struct {
	bar     *progressbar.ProgressBar
	endless bool // whether it is a spinner
}

func (p *progressBar) reporter() func(results.Progress) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil
	}
	return p.update
}

// A bar that cannot be drawn is no reason to stop a run, so errors are dropped.
func (p *progressBar) update(progress results.Progress) {
	const width, beside = 10, 10 // of the bar, and of its percentage and frame
	total, done, room := max(progress.Total, progress.Done+1), progress.Done, width+beside
	if progress.Total == 0 {
		total, done, room = -1, 0, 4
	}
	if p.bar == nil || p.endless != (total < 0) {
		p.clear()
		p.endless = total < 0
		p.bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(width),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	text := []rune(describe(progress))
	if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && columns > room { // a line that wraps cannot be redrawn
		text = text[:min(len(text), columns-room)]
	}
	if !p.endless {
		p.bar.ChangeMax64(total)
	}
	p.bar.Describe(string(text))
	_ = p.bar.Set64(done)
}

func (p *progressBar) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}

func describe(p results.Progress) string {
	parts := []string{p.Phase}
	switch {
	case p.Remaining > 0 && p.Rough:
		parts = append(parts, "very roughly "+spoken(p.Remaining)+" left")
	case p.Remaining > 0:
		parts = append(parts, "about "+spoken(p.Remaining)+" left")
	}
	if p.Rate.Value > 0 {
		parts = append(parts, "rate "+p.Rate.String())
	}
	if p.Detail != "" {
		parts = append(parts, p.Detail)
	}
	return strings.Join(parts, ", ")
}

func spoken(d time.Duration) string { return methods.Spoken(d.Seconds()) }

// progressLines stands in for the bar in a log. The gaps between its lines double, but the first forecast does not wait.
func progressLines(say func(string)) func(results.Progress) {
	const shortestGap, longestGap = 3 * time.Second, time.Hour
	began, gap, hasForecast := time.Now(), shortestGap, false
	last := began
	return func(p results.Progress) {
		isFirstForecast := p.Remaining > 0 && !hasForecast
		if silence := time.Since(last); silence < shortestGap || (silence < gap && !isFirstForecast) {
			return
		}
		line := "after " + spoken(time.Since(began)) + ": " + describe(p)
		if p.Remaining == 0 {
			line += "; no forecast yet"
		}
		say(line)
		last, gap, hasForecast = time.Now(), min(2*gap, longestGap), hasForecast || isFirstForecast
	}
}
