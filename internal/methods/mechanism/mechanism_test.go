package mechanism

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rarepath/rarepath/configs"
	"github.com/rarepath/rarepath/internal/methods"
	"github.com/rarepath/rarepath/results"
)

const brownian = "dynamics.integrator=brownian dynamics.friction=1 "

func build(t *testing.T, words string) *methods.Model {
	t.Helper()
	settings := configs.Settings{Seed: 1}
	for word := range strings.FieldsSeq(words) {
		if err := settings.Set(word); err != nil {
			t.Fatal(err)
		}
	}
	m, err := methods.Build(settings, methods.AlongInterfaces)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// find makes the shots that go with a run of so many steps.
func find(t *testing.T, m *methods.Model, threads int, steps int64) *results.Result {
	t.Helper()
	r := &results.Result{Cost: results.Cost{Steps: steps}}
	r.Profiles.Flow = Add(t.Context(), m, threads, r).Flow(m.Landscape(&r.Profiles))
	return r
}

func expectAgreement(t *testing.T, what string, got, want results.Estimate, mostError float64) {
	t.Helper()
	spread := math.Hypot(got.Stderr, want.Stderr)
	if t.Logf("%s is %v, and should be %v", what, got, want); !(math.Abs(got.Value-want.Value) <= 4*spread && spread <= mostError) {
		t.Errorf("%s does not agree within 4 errors of at most %g", what, mostError)
	}
}

// aroundAHill has a way above the origin, and an easier one below it.
const aroundAHill = "potential.formula=2*(x^2+y^2-1)^2+0.6*y^2+0.25*y dynamics.temperature=0.4 dynamics.friction=1.5 dynamics.timestep=0.04 " +
	"dynamics.start=[-1,0] states.a=x<-0.8 states.b=x>0.8"

// plainTransitions returns, for each transition of one long trajectory of aroundAHill, its net crossings of x = 0 above the origin, and its duration.
func plainTransitions(steps int) (above, durations []float64) {
	const dt, kT, friction = 0.04, 0.4, 1.5
	noise, keep := rand.New(rand.NewPCG(1, 2)), math.Exp(-friction*dt)
	kick := math.Sqrt(kT * (1 - keep*keep))
	x, y, vx, vy, side, crossings, frames := -1.0, 0.0, 0.0, 0.0, -1.0, 0.0, 0
	for range steps {
		before, pull := x, 8*(x*x+y*y-1)
		vx, vy = vx-dt*pull*x, vy-dt*(pull*y+1.2*y+0.25)
		x, y = x+dt/2*vx, y+dt/2*vy
		vx, vy = keep*vx+kick*noise.NormFloat64(), keep*vy+kick*noise.NormFloat64()
		if x, y, frames = x+dt/2*vx, y+dt/2*vy, frames+1; y > 0 && before*x < 0 {
			crossings += math.Copysign(1, before*side)
		}
		if math.Abs(x) > 0.8 {
			if x*side < 0 { // the transitions from B to A are those from A to B, reversed
				above, durations, side = append(above, crossings), append(durations, dt*float64(frames)), -side
			}
			crossings, frames = 0, 0
		}
	}
	return above, durations
}

func meanOf(values []float64) results.Estimate {
	value, deviation := stat.MeanStdDev(values, nil)
	return results.Estimate{Value: value, Stderr: deviation / math.Sqrt(float64(len(values)))}
}

func TestSharesDensityAndCurrentAreThoseOfPlainDynamics(t *testing.T) {
	above, durations := plainTransitions(8e6)
	r := find(t, build(t, aroundAHill), 2, 2e7)
	channels, flow := r.Mechanism.Channels, r.Profiles.Flow
	if len(channels) != 2 || channels[0].Through[1] > -0.5 || channels[1].Through[1] < 0.5 {
		t.Fatalf("the channels are %v", channels)
	}
	expectAgreement(t, "the upper share", channels[1].Share, meanOf(above), 0.008)

	// The maps have no error bars. Those of a mean over their paths stand in, widened for the spread of the weights.
	ofMaps := func(value float64, values []float64) results.Estimate {
		return results.Estimate{Value: value, Stderr: 1.5 * stat.StdDev(values, nil) / math.Sqrt(replicas*keptInPlane)}
	}
	width, height := flow.X[1]-flow.X[0], flow.Y[1]-flow.Y[0]
	expectAgreement(t, "the integral of the density", ofMaps(floats.Sum(flow.Density)*width*height, durations), meanOf(durations), 0.02*meanOf(durations).Value)
	column := flow.CurrentX[floats.NearestIdx(flow.X, 0)*len(flow.Y):][:len(flow.Y)]
	expectAgreement(t, "the current above the hill", ofMaps(height*floats.Sum(column[floats.NearestIdx(flow.Y, 0):]), above), meanOf(above), 0.02)
	if all := height * floats.Sum(column); math.Abs(all-1) > 0.1 {
		t.Errorf("a transition crosses x = 0 %g times, net", all)
	}
	for _, path := range r.Profiles.Transitions {
		if last := len(path.X) - 1; path.X[0] > -0.8 || path.X[last] < 0.8 || floats.Min(path.X[1:last]) < -0.8 || floats.Max(path.X[1:last]) > 0.8 {
			t.Errorf("a path of %s goes from %g to %g, or leaves the way between the states", path.Ensemble, path.X[0], path.X[last])
		}
	}
	if paths := r.Profiles.Transitions; paths[0].Ensemble != "channel 1" || paths[len(paths)-1].Ensemble != "channel 2" {
		t.Error("a channel has no path to show")
	}
}

// On a circle, the two ways conduct in parallel, each with 1/∫exp(V/kT).
func TestAWayThroughADeepWellGetsItsShare(t *testing.T) {
	const kT = 0.1
	energy := func(x float64) float64 {
		return 0.5*(1-math.Cos(2*x)) - 1.1*math.Exp(-10*(x-math.Pi/2)*(x-math.Pi/2)) + 0.15*math.Sin(x)
	}
	m := build(t, brownian+"potential.formula=0.5*(1-cos(2*x))-1.1*exp(-10*(x-pi/2)^2)+0.15*sin(x) potential.periodic.x=[-3.141592653589793,3.141592653589793] "+
		"dynamics.temperature=0.1 dynamics.timestep=0.002 dynamics.start=0 states.a=abs(x)<0.5 states.b=abs(x)>2.64")
	var resistances [2]float64
	for x := 0.5; x < 2.64; x += 1e-4 {
		resistances[0], resistances[1] = resistances[0]+math.Exp(energy(x)/kT), resistances[1]+math.Exp(energy(-x)/kT)
	}
	r := find(t, m, 2, 2e8)
	if len(r.Mechanism.Wells) != 1 || len(r.Mechanism.Channels) != 2 {
		t.Fatalf("the mechanism is %+v", r.Mechanism)
	}
	for _, c := range r.Mechanism.Channels {
		if c.Through[0] > 0 {
			expectAgreement(t, "the share through the well", c.Share, results.Estimate{Value: resistances[1] / (resistances[0] + resistances[1])}, 0.015)
		}
	}
	for _, path := range r.Profiles.Transitions {
		if end := math.Abs(path.X[len(path.X)-1]); math.Abs(path.X[0]) > 0.5 || end < 2.64 {
			t.Errorf("a path goes from %g to ±%g", path.X[0], end)
		}
	}
}

func TestOneWayIsOneChannel(t *testing.T) {
	const common = brownian + "dynamics.temperature=1 dynamics.timestep=0.001 dynamics.start=[-1,0] "
	for name, words := range map[string]string{
		"a slit, at whose rims the current peaks": "potential.formula=if(abs(x)<0.04,if(abs(y)>0.4,100,0),0) potential.reflecting.x=[-1.2,1.2] " +
			"potential.reflecting.y=[-1,1] states.a=x<-0.9 states.b=x>0.9",
		"small cores in valleys across the way": "potential.formula=1.5*(x^2-1)^2+0.3*y^2 states.a=(x+1)^2+y^2<0.3 states.b=(x-1)^2+y^2<0.3",
	} {
		g, err := build(t, common+words).Grid(t.Context())
		if err != nil {
			t.Fatal(err)
		} else if channels := g.Fork().Channels; len(channels) != 1 {
			t.Errorf("%s has %d channels", name, len(channels))
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	m := build(t, aroundAHill)
	if one, three := find(t, m, 1, 0), find(t, m, 3, 0); one.Profiles.Flow == nil || !reflect.DeepEqual(one, three) {
		t.Errorf("one thread finds %v, and three find %v", one.Mechanism, three.Mechanism)
	}
}

func TestWithoutAGridItSaysWhy(t *testing.T) {
	m := build(t, brownian+"potential.formula=0*x dynamics.temperature=1 dynamics.timestep=0.001 dynamics.start=-1 paths.interfaces=[0,1]")
	if r := find(t, m, 1, 0); !strings.Contains(r.Mechanism.Missing, "does not hold the system in") || r.Mechanism.Channels != nil {
		t.Errorf("the mechanism is %+v", r.Mechanism)
	}
}
