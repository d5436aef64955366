# Times Marpa::R2 through its thin API: precomputing a grammar, then a bocage for each sentence.
# The files are those of src/numbered.rs; the policy and the output are those of src/measure.rs.
use strict;
use warnings;
use Marpa::R2;
use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID);

sub rows {
    my ($path) = @_;
    open my $file, '<', $path or die "$path: $!\n";
    return map { [ map { 0 + $_ } split ] } <$file>;
}

sub repeat {
    my ( $key, $work ) = @_;
    my ( $passes, $least, $most ) = map { $ENV{"BENCH_$_"} // 0 } qw(PASSES LEAST MOST);
    my ( $done, $spent ) = ( 0, 0 );
    while (1) {
        my $start   = clock_gettime(CLOCK_PROCESS_CPUTIME_ID);
        my $result  = $work->();
        my $seconds = clock_gettime(CLOCK_PROCESS_CPUTIME_ID) - $start;
        print "$key $seconds\n";
        $done  += 1;
        $spent += $seconds;
        return $result if $spent >= $most || ( $done >= $passes && $spent >= $least );
    }
}

sub prepare {
    my ($rules) = @_;
    my $grammar = Marpa::R2::Thin::G->new( { if => 1 } );
    my $symbols = 0;
    for my $rule (@$rules) {
        my ( undef, $left, @right ) = @$rule;
        for my $symbol ( $left, @right ) {
            $symbols = $grammar->symbol_new() + 1 while $symbols <= $symbol;
        }
        $grammar->rule_new( $left, \@right );
    }
    $grammar->start_symbol_set(0);
    $grammar->precompute();
    return $grammar;
}

# Marpa throws where a sentence has no parse. Any other error shows as a wrong count.
sub bocage {
    my ( $grammar, $words ) = @_;
    return eval {
        my $recogniser = Marpa::R2::Thin::R->new($grammar);
        $recogniser->start_input();
        for my $word (@$words) {
            $recogniser->alternative( $word, 1, 1 );
            $recogniser->earleme_complete();
        }
        Marpa::R2::Thin::B->new( $recogniser, $recogniser->latest_earley_set() );
    };
}

sub count {
    my ($bocage) = @_;
    return 0 if !$bocage;
    my $trees = Marpa::R2::Thin::T->new( Marpa::R2::Thin::O->new($bocage) );
    my $count = 0;
    $count += 1 while defined $trees->next();
    return $count;
}

@ARGV == 2 or die "expected the arguments RULES SENTENCES\n";
my @rules     = rows( $ARGV[0] );
my @sentences = rows( $ARGV[1] );
my $grammar   = repeat( 'load', sub { prepare( \@rules ) } );
repeat( 'parse', sub { bocage( $grammar, $_ ) for @sentences } );

open my $status, '<', '/proc/self/status' or die "/proc/self/status: $!\n";
print "peak $_\n" for map { /^VmHWM:\s*(\d+)/ } <$status>;
print 'answer ', count( scalar bocage( $grammar, $_ ) ), "\n" for @sentences;
